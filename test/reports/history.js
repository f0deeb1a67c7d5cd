import { loadConfig } from '@bad-ips/core/config/load';
import { createLog } from '@bad-ips/core/platform/log';
import { HOUR } from '@bad-ips/core/text/duration';
import { putFleetBlock } from '../../apps/gatherer/dist/blocks/fleet-blocks.js';
import { createGatherer } from '../../apps/gatherer/dist/gatherer.js';
import { Node } from '../support/fleet.js';

export const HOSTILE = '=cmd|calc;=1+1 <script>alert(1)</script>\u001b[31m\u202e\n"';

/** A gatherer's state with no daemon, on a clock that the test moves. */
export async function emptyHistory(sandbox, text = '') {
  const node = new Node(sandbox, 'gatherer').configure(text);
  const config = loadConfig(node.configFile, {});
  const clock = { now: Date.now() };
  const gatherer = createGatherer({ config, log: await createLog(config), now: () => clock.now });
  sandbox.defer(() => gatherer.close());
  const enroll = (name, applied = 0, lastSeen = clock.now + HOUR) =>
    gatherer.db
      .prepare(
        `INSERT INTO members (name, role, public_key, redis_salt, enrolled_at, applied_seq, last_seen) VALUES (?, 'hunter', '', '', 0, ?, ?)`,
      )
      .run(name, applied, lastSeen);
  const insert = gatherer.db.prepare(
    `INSERT INTO local_blocks (target, hunter, service, rule, reason, started_at, until, country_code, asn) VALUES (?, ?, ?, 'rule', ?, ?, ?, ?, ?)`,
  );
  const block = (target, hunter, service, hoursAgo, hours, country = null, asn = null) => {
    const at = Math.round(clock.now - hoursAgo * HOUR);
    insert.run(target, hunter, service, HOSTILE, at, at + hours * HOUR, country, asn);
  };
  const blockFleet = (key) => {
    const entry = { key, until: clock.now + 4 * HOUR, origin: 'review', service: 'ssh', reason: HOSTILE };
    putFleetBlock(gatherer, { ...entry, confidence: 60, flagged: true });
  };
  return { node, gatherer, clock, enroll, block, blockFleet };
}

/** In force: mail 3 and proxy 2, on 4 addresses. One more ended today, and one two days ago. */
export async function knownHistory(sandbox, text) {
  const history = await emptyHistory(sandbox, text);
  const { enroll, block, blockFleet } = history;
  enroll('mail', 1);
  enroll('proxy', 1);
  enroll('nas', 0, null);
  block('203.0.113.1', 'mail', 'postfix', 50, 1, 'CN', 64500);
  block('203.0.113.1', 'mail', 'postfix', 3, 9, 'CN', 64500);
  block('203.0.113.1', 'proxy', 'ssh', 2, 9, 'CN', 64500);
  block('203.0.113.2', 'mail', 'postfix', 2, 9, 'CN', 64500);
  block('203.0.113.3', 'mail', 'ssh', 1, 9, 'CN', 64501);
  block('198.51.100.4', 'proxy', 'nginx', 30, 48, 'BR', 64502);
  block('198.51.100.5', 'proxy', 'nginx', 5, 1, 'US', 64502);
  blockFleet('203.0.113.1');
  return history;
}
