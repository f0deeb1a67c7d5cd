import { once } from 'node:events';
import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { loadConfig } from '@bad-ips/core/config/load';
import { withRedis } from '@bad-ips/core/platform/redis';
import { generateKeys } from '@bad-ips/core/protocol/signing';
import { parseToken } from '@bad-ips/core/protocol/token';
import { expect, test } from 'vitest';
import { openGatherer } from '../../apps/gatherer/dist/gatherer.js';
import { hunterConditions } from '../../apps/gatherer/dist/members/conditions.js';
import { Node, sshFailures, startFleet } from '../support/fleet.js';
import { connect } from '../support/messages.js';
import { testSandbox } from '../support/sandbox.js';
import { bodyOf } from '../upgrade/wire.js';

const [FIRST, SECOND] = ['203.0.113.1', '203.0.113.2'];

async function connectionsOf(redis, user) {
  return (await redis.client('LIST')).split('\n').filter((line) => line.includes(` user=${user} `)).length;
}

test('a hunter holds one connection, and fetches from the stream only what is too long to push', async () => {
  const sandbox = testSandbox();
  const { redis: server, gatherer, hunters } = await startFleet(sandbox);
  const [alpha, beta] = hunters;
  const { redis } = connect(sandbox, { socket: server.socket, servers: [] });
  const pushed = [];
  await redis.on('pmessage', (_, __, message) => pushed.push(message)).psubscribe('badips:feed@*');
  alpha.log(sshFailures(FIRST, 8));
  await beta.untilFleetBlocks([FIRST]);
  const many = Array.from({ length: 100 }, (_, i) => `198.51.100.${i + 1}`);
  beta.log(many.join('\n'));
  await gatherer.command('block', '--file', beta.logFile);
  await alpha.untilFleetBlocks([FIRST, ...many]);

  expect(pushed.join()).toContain(FIRST);
  expect(pushed.join()).not.toContain(many[0]);
  expect(await connectionsOf(redis, 'badips-alpha')).toBe(1);
  expect(await redis.keys('badips:snapshot:*')).toEqual([]);
});

test('a private Redis that was killed starts with the users of those who are enrolled', async () => {
  const sandbox = testSandbox();
  const gatherer = await new Node(sandbox, 'gatherer').configure('').start('gatherer');
  const tokens = [];
  for (const name of ['kept', 'gone'])
    tokens.push(parseToken((await gatherer.command('enroll', name)).trim(), 'hunter'));
  await gatherer.command('revoke', 'gone');
  const [kept, gone] = tokens.map(
    ({ redis }) =>
      (work) =>
        withRedis(redis, work),
  );
  process.kill(Number(/process_id:(\d+)/.exec(await kept((redis) => redis.info('server')))[1]), 'SIGKILL');
  await gatherer.daemon.waitFor(/runs again/);

  const settings = readFileSync(join(gatherer.stateDir, 'gatherer/redis.conf'), 'utf8');
  expect(settings.match(/^user \S+/gm)).toEqual(['user badips-kept']);
  expect(await kept((redis) => redis.ping())).toBe('PONG');
  await expect(gone((redis) => redis.ping())).rejects.toThrow('WRONGPASS');
});

test('hunters wait on the streams while Redis forbids the gatherer its channels', async () => {
  const sandbox = testSandbox();
  const server = await sandbox.startRedis({ args: '--user control on >made-up ~* +@all'.split(' ') });
  const url = `redis://control:made-up@127.0.0.1:${server.port}`;
  const [alpha, beta] = (await startFleet(sandbox, { redis: { url } })).hunters;
  const { redis } = connect(sandbox, { socket: server.socket, servers: [] });
  alpha.log(sshFailures(FIRST, 8));
  await beta.untilFleetBlocks([FIRST]);
  expect(await connectionsOf(redis, 'badips-beta')).toBe(2);
  expect(await redis.xlen('badips:inbox:alpha')).toBeLessThanOrEqual(4);

  await redis.acl('SETUSER', 'control', 'allchannels');
  await redis.client('KILL', 'USER', 'control');
  await expect.poll(() => connectionsOf(redis, 'badips-beta')).toBe(1);
  alpha.log(sshFailures(SECOND, 8));
  await beta.untilFleetBlocks([FIRST, SECOND]);
});

test('a large fleet beats slowly, but a hunter reports a fault at once', async () => {
  const sandbox = testSandbox();
  const { redis: server, gatherer, hunters } = await startFleet(sandbox, { hunters: ['alpha'] });
  let ahead = 0;
  const state = openGatherer({ config: loadConfig(gatherer.configFile), log: console, now: () => Date.now() + ahead });
  sandbox.defer(() => state.close());
  const member = { role: 'hunter', publicKey: generateKeys().publicKey, salt: '', at: 0 };
  state.writing(() => {
    for (let i = 1; i < 15_000; i++) state.members.enroll({ ...member, target: `h${i}` });
  });
  const { redis } = connect(sandbox, { socket: server.socket, servers: [] });
  await redis.psubscribe('badips:inbox:alpha@*');
  await expect.poll(async () => bodyOf((await once(redis, 'pmessage'))[2]).pace.heartbeat).toBe(60_000);

  const alpha = () => hunterConditions(state).find(({ name }) => name === 'alpha');
  rmSync(hunters[0].logFile);
  mkdirSync(hunters[0].logFile);
  await expect.poll(() => alpha().faults, { interval: 500 }).toMatchObject([{ kind: 'reads nothing' }]);
  ahead = 120_000;
  expect(alpha().silent).toBe(false);
  ahead = 181_000;
  expect(alpha().silent).toBe(true);
});
