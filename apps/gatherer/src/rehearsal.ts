import { setFlagsFromString } from 'node:v8';
import type { Batch, HunterEvent } from '@bad-ips/core/protocol/batch';
import { FEED_START } from '@bad-ips/core/protocol/feed';
import { generateKeys, seal, signingKey } from '@bad-ips/core/protocol/signing';
import { HOUR } from '@bad-ips/core/text/duration';
import { type Gatherer, scratchGatherer } from './gatherer.ts';
import { openBatch, takeBatch } from './ingest/batches.ts';

const HUNTER = 'rehearsal';
const ATTACKERS = 60;
const GUESSES = 8;

function batchAbout(attacker: number): Batch {
  const ip = `192.0.2.${attacker}`;
  const common = { at: Date.now(), service: 'ssh', rule: 'ssh/failed-password' };
  const guess = { ...common, type: 'finding', ip, kind: 'failure', weight: 1, traits: 0, line: '' } as const;
  const events: HunterEvent[] = [
    ...Array.from({ length: GUESSES }, (_, i) => ({ ...guess, user: `guess${i}`, unknownUser: true })),
    { ...common, type: 'block', target: ip, scope: 'all', until: common.at + HOUR, reason: '' },
  ];
  return {
    hunter: HUNTER,
    nonce: '',
    serial: attacker,
    outbox: `${attacker}`,
    after: 0,
    events: events.map((event, index) => [index + 1, event]),
    applied: FEED_START,
    wantsSnapshot: false,
    decisions: [],
    status: { version: '', firewall: '', outboxDepth: 0, clockOffset: 0 },
  };
}

/**
 * Has a gatherer that stores nothing block some made-up attackers. The first real ones then wait neither for the
 * routing tables to load nor for the code to be compiled.
 */
export function rehearse({ config, log, routing }: Gatherer): void {
  // V8 interprets a function until it has run often, which takes long in a quiet fleet.
  setFlagsFromString('--always-sparkplug --no-lazy-feedback-allocation');
  const stage = scratchGatherer({ config, routing, log: log.child({}, { level: 'silent' }) });
  const keys = generateKeys();
  const key = signingKey(keys);
  stage.members.enroll({ target: HUNTER, role: 'hunter', publicKey: keys.publicKey, salt: '', at: 0 });
  for (let attacker = 1; attacker <= ATTACKERS; attacker++) {
    const batch = openBatch(stage, { from: HUNTER, message: seal(key, 'batch', batchAbout(attacker)) });
    if (batch) takeBatch(stage, batch);
  }
  stage.close();
}
