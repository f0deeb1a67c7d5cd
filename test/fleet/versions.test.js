import { loadConfig } from '@bad-ips/core/config/load';
import { seal, signingKey } from '@bad-ips/core/protocol/signing';
import { parseToken } from '@bad-ips/core/protocol/token';
import { expect, test } from 'vitest';
import { openGatherer } from '../../apps/gatherer/dist/gatherer.js';
import { startFleet } from '../support/fleet.js';
import { accusation, batchOf, connect } from '../support/messages.js';
import { testSandbox } from '../support/sandbox.js';

const [FIRST, SECOND, THIRD] = ['203.0.113.1', '203.0.113.2', '203.0.113.3'];

test('each role takes what it knows from a newer peer, and goes on', async () => {
  const sandbox = testSandbox();
  const {
    gatherer,
    hunters: [alpha],
  } = await startFleet(sandbox, { hunters: ['alpha'] });
  const token = parseToken((await gatherer.command('enroll', 'newer')).trim(), 'hunter');
  const { queue } = connect(sandbox, token.redis);
  const sealed = (events) => seal(signingKey(token.keys), 'batch', { ...batchOf('newer', events), added: 1 });
  const events = [{ type: 'added', at: 1 }, ...accusation(FIRST).map((event) => ({ ...event, added: 1 }))];
  for (const [index, message] of [sealed(accusation(THIRD)).replace(/^1/, '2'), sealed(events)].entries()) {
    await queue.add('batch', { from: 'newer', message }, { jobId: `newer@${index}` });
  }
  await alpha.untilFleetBlocks([FIRST]);
  expect(gatherer.query('gatherer', 'SELECT why FROM set_aside ORDER BY id')).toEqual([
    { why: 'bad signature or unknown version' },
    { why: 'malformed event' },
  ]);

  const newer = openGatherer({ config: loadConfig(gatherer.configFile), log: console });
  sandbox.defer(() => newer.close());
  const entry = { ...newer.entries.get('block', FIRST), key: SECOND, added: 1 };
  const changes = [{ op: 'added' }, { op: 'put', entry: { kind: 'added', key: THIRD } }, { op: 'put', entry }];
  newer.feed.transact(() => {
    const head = newer.feed.head();
    const message = { seq: head.seq + 1, id: 'newer', previous: head.id, at: Date.now(), changes, added: 1 };
    const insert = newer.db.prepare('INSERT INTO feed VALUES (:seq, :id, :at, :sealed)');
    insert.run({ ...message, sealed: seal(newer.signingKey, 'feed', message) });
  });
  await gatherer.command('unblock', FIRST);
  await expect.poll(() => alpha.blocked()).toEqual([SECOND]);
  expect(alpha.daemon.stderr).not.toMatch(/error/i);
});
