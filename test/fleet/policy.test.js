import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadConfig } from '@bad-ips/core/config/load';
import { FEED_STREAM } from '@bad-ips/core/protocol/channels';
import { generateKeys, seal, signingKey } from '@bad-ips/core/protocol/signing';
import { expect, test } from 'vitest';
import { openGatherer } from '../../apps/gatherer/dist/gatherer.js';
import { gathererStatus } from '../../apps/gatherer/dist/reports/status.js';
import { Node, sshFailures, startFleet } from '../support/fleet.js';
import { connect } from '../support/messages.js';
import { until } from '../support/processes.js';
import { testSandbox } from '../support/sandbox.js';

/** A built checkout of release 0.1.0. */
const RELEASED = process.env.BAD_IPS_RELEASED;
const STRICT = '[rule:ssh]\nmax_failures = 2\n[detector:shop]\npatterns = refused <IP>$\nmax_failures = 1\n';

const kept = (hunter) =>
  JSON.parse(hunter.query('hunter', "SELECT value FROM meta WHERE key = 'policy'")[0].value).status;
const ownBlocks = (hunter) => hunter.query('hunter', 'SELECT target FROM blocks').map(({ target }) => target);
const eventually = (read) => expect.poll(read, { timeout: 20_000, interval: 50 });

async function setUp(hunters) {
  const sandbox = testSandbox();
  const fleet = await startFleet(sandbox, { hunters });
  const file = join(sandbox.dir, 'fleet.conf');
  writeFileSync(file, STRICT);
  const state = openGatherer({ config: loadConfig(fleet.gatherer.configFile), log: console });
  sandbox.defer(() => state.close());
  const states = () => gathererStatus(state).hunters.map(({ policyState }) => policyState);
  return { ...fleet, sandbox, file, state, states };
}

test('a policy is tried, applied and undone with a hunter away, and a forged or overreaching one is refused', async () => {
  const { sandbox, redis, gatherer, hunters, file, state, states } = await setUp(['alpha', 'away']);
  const [alpha, away] = hunters;
  await away.daemon.stop();
  alpha.log(sshFailures('203.0.113.9', 2) + sshFailures('203.0.113.1', 1));
  await eventually(() => state.evidence.recent(0, 10)).toHaveLength(3);
  expect(await gatherer.json('policy', 'try', file)).toMatchObject({
    blocked: [{ target: '203.0.113.9', hunter: 'alpha', before: 'none', after: 'all' }],
    spared: [],
  });
  expect(state.entries.list('policy')).toEqual([]);

  const { after: id } = await gatherer.json('policy', 'apply', file);
  await eventually(() => kept(alpha).id).toBe(id);
  // The first address keeps the count that it had.
  alpha.log(`${sshFailures('203.0.113.1', 1)}${sshFailures('203.0.113.2', 2)}refused 203.0.113.3\nrefused 10.0.0.1\n`);
  await eventually(() => ownBlocks(alpha)).toEqual(['203.0.113.1', '203.0.113.2', '203.0.113.3']);
  await eventually(states).toEqual(['current', 'pending']);
  expect(await gatherer.command('status')).toContain('away (policy)');
  await away.start();
  await eventually(states).toEqual(['current', 'current']);

  const entry = state.entries.get('policy', 'all');
  state.feed.transact(() => state.feed.put({ ...entry, text: `${STRICT}file_sources = ${gatherer.logFile}\n` }));
  await eventually(() => kept(alpha).error).toContain('cannot set "file_sources"');
  await alpha.daemon.stop();
  await alpha.start();
  alpha.log(sshFailures('203.0.113.4', 2));
  await eventually(() => ownBlocks(alpha)).toContain('203.0.113.4');
  await eventually(states).toEqual(['refused', 'refused']);
  expect((await gatherer.json('policy', 'show')).hunters[0]).toMatchObject({ policy: id, sources: [alpha.logFile] });

  await away.daemon.stop();
  expect(await gatherer.json('policy', 'undo')).toMatchObject({ group: 'all', after: 'none' });
  await away.start();
  await eventually(() => hunters.map(kept)).toEqual(hunters.map(() => ({ id: 'none', overridden: [] })));
  alpha.log(`${sshFailures('203.0.113.5', 2)}refused 203.0.113.5\n${sshFailures('203.0.113.6', 6)}`);
  await eventually(() => ownBlocks(alpha)).toContain('203.0.113.6');
  expect(ownBlocks(alpha)).not.toContain('203.0.113.5');

  await gatherer.daemon.stop();
  const head = JSON.parse(alpha.query('hunter', "SELECT value FROM meta WHERE key = 'position'")[0].value);
  const forged = { seq: head.seq + 1, id: 'x', previous: head.id, at: Date.now(), changes: [{ op: 'put', entry }] };
  const { redis: client } = connect(sandbox, { socket: redis.socket, servers: [] });
  await client.xadd(FEED_STREAM, '*', 'message', seal(signingKey(generateKeys()), 'feed', forged));
  await alpha.daemon.waitFor(/does not bear the gatherer's signature/);
  expect(await alpha.json('policy', 'show')).toMatchObject({ policy: 'none', policies: [] });
});

test.skipIf(!RELEASED)("a released hunter skips a policy and its undoing, and takes the fleet's blocks", async () => {
  const { sandbox, gatherer, file, states } = await setUp([]);
  const old = new Node(sandbox, 'old').configure(`token = ${(await gatherer.command('enroll', 'old')).trim()}`);
  old.argv = (args) => [process.execPath, join(RELEASED, 'apps/cli/dist/main.js'), '--config', old.configFile, ...args];
  await old.start('hunter');
  await gatherer.command('policy', 'apply', file);
  await gatherer.command('block', '203.0.113.1');
  await old.untilFleetBlocks(['203.0.113.1']);
  await eventually(states).toEqual(['unsupported']);
  old.log(sshFailures('203.0.113.2', 2) + sshFailures('203.0.113.3', 6));
  await until('its own block', () => ownBlocks(old).length > 0);
  expect(ownBlocks(old)).toEqual(['203.0.113.3']);
  await gatherer.command('policy', 'undo');
  await gatherer.command('unblock', '203.0.113.1');
  await eventually(() => old.fleetBlocks()).not.toContain('203.0.113.1');
  expect(states()).toEqual(['current']);
  expect(old.daemon.stderr).not.toMatch(/error/i);
});
