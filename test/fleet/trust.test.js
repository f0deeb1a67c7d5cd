import { once } from 'node:events';
import { channelOf } from '@bad-ips/core/protocol/channels';
import { generateKeys, seal, signingKey } from '@bad-ips/core/protocol/signing';
import { parseToken } from '@bad-ips/core/protocol/token';
import { expect, test } from 'vitest';
import { sshFailures, startFleet } from '../support/fleet.js';
import { accusation, batchOf, connect } from '../support/messages.js';
import { testSandbox } from '../support/sandbox.js';

const [FIRST, SECOND, THIRD] = ['203.0.113.1', '203.0.113.2', '203.0.113.3'];

test('whoever controls Redis cannot forge, replay or roll back the feed or a reply', async () => {
  const sandbox = testSandbox();
  const {
    redis: server,
    gatherer,
    hunters: [alpha],
  } = await startFleet(sandbox, { hunters: ['alpha'] });
  const { redis } = connect(sandbox, { servers: [{ host: '127.0.0.1', port: server.port }] });
  await redis.psubscribe('badips:inbox:alpha@*');
  const overheard = once(redis, 'pmessage');
  await gatherer.command('block', FIRST);
  await gatherer.command('unblock', FIRST);
  await gatherer.command('block', SECOND);
  await alpha.untilFleetBlocks([SECOND]);
  const [, replies, oldReply] = await overheard;
  await gatherer.daemon.stop();

  const deliver = async (stream, message) => {
    await redis.xadd(stream, '*', 'message', message);
    await redis.publish(replies.replace('badips:inbox:alpha', stream), message);
  };
  const messages = gatherer.query('gatherer', 'SELECT * FROM feed ORDER BY seq');
  const head = messages.at(-1);
  const stranger = signingKey(generateKeys());
  const changes = [{ op: 'remove', kind: 'block', key: SECOND }];
  alpha.log(sshFailures(THIRD, 8));
  await deliver('badips:inbox:alpha', oldReply);
  await deliver('badips:inbox:alpha', oldReply.replace('"stored":0', '"stored":9'));
  await deliver('badips:feed', messages.find(({ message }) => message.includes(FIRST)).message);
  await deliver('badips:feed', seal(stranger, 'feed', { seq: head.seq + 1, id: 'x', previous: head.id, changes }));
  await alpha.daemon.waitFor(/does not bear the gatherer's signature/);
  await expect.poll(async () => (await alpha.json('status')).hunter.outboxDepth).toBe(9);
  expect(alpha.fleetBlocks()).toEqual([SECOND]);

  await gatherer.start();
  await alpha.untilFleetBlocks([SECOND, THIRD]);
});

test('a compromised hunter speaks only for itself, within limits, until it is revoked', async () => {
  const sandbox = testSandbox();
  const gathererConfig = 'hunter_blocks_per_hour = 3';
  const {
    redis: server,
    gatherer,
    hunters: [honest],
    gathererUrl,
  } = await startFleet(sandbox, { hunters: ['honest'], gathererConfig });
  const token = parseToken((await gatherer.command('enroll', 'rogue')).trim(), 'hunter');
  const { redis, queue } = connect(sandbox, token.redis);
  let jobs = 0;
  const send = (data) => queue.add('batch', data, { jobId: `rogue@${jobs++}` });
  const signed = (from, batch) => send({ from, message: seal(signingKey(token.keys), 'batch', batch) });

  for (const command of [
    ['XADD', 'badips:feed', '*', 'a', 'b'],
    ['DEL', 'badips:evidence:wait'],
    ['XREAD', 'STREAMS', 'badips:inbox:honest', '0'],
    ['HSET', 'badips:evidence:meta', 'paused', '1'],
    ['SUBSCRIBE', channelOf('badips:inbox:honest', token.gathererKey)],
    ['PUBLISH', channelOf('badips:feed', token.gathererKey), ''],
    ['FLUSHALL'],
  ]) {
    await expect(redis.call(...command)).rejects.toThrow('NOPERM');
  }
  // A hunter repeats a batch whose job may still wait.
  gatherer.daemon.child.kill('SIGSTOP');
  const repeat = () => queue.add('batch', { nothing: true }, { jobId: 'rogue@repeated' });
  await repeat()
    .then(repeat)
    .finally(() => gatherer.daemon.child.kill('SIGCONT'));
  await send({ from: 'rogue', message: 'x'.repeat(2_000_001) });
  await signed('honest', batchOf('honest', accusation(THIRD)));
  await signed('rogue', batchOf('honest', accusation(THIRD)));
  const flood = Array.from({ length: 10 }, (_, i) => `198.51.100.${i + 1}`);
  const wide = accusation('198.51.100.0/24').at(-1);
  await signed('rogue', batchOf('rogue', [wide, ...['10.0.0.1', ...flood].flatMap(accusation)]));
  await honest.untilFleetBlocks(flood.slice(0, 3));
  expect(
    gatherer
      .query('gatherer', 'SELECT why FROM set_aside')
      .map(({ why }) => why)
      .sort(),
  ).toEqual(['bad signature or unknown version', 'malformed batch', 'malformed event', 'not a batch', 'oversized']);
  expect(await (await fetch(`${gathererUrl}/metrics`)).text()).toContain(
    'bad_ips_hunter_rate_limited{hunter="rogue"} 1',
  );

  honest.log(sshFailures(flood[0], 8));
  await expect
    .poll(() => gatherer.query('gatherer', "SELECT * FROM local_blocks WHERE hunter = 'honest'").length)
    .toBe(1);
  await gatherer.command('revoke', 'rogue');
  await honest.untilFleetBlocks([flood[0]]);
  const admin = connect(sandbox, { servers: [{ host: '127.0.0.1', port: server.port }] });
  expect(await admin.redis.call('ACL', 'USERS')).toEqual(['badips-honest', 'default']);
  // Its evidence stays discounted when the name is enrolled again.
  await gatherer.command('enroll', 'rogue');
  expect((await gatherer.json('analyze', flood[1])).findings).toBe(0);
});

test('with redis_acl = 0, a fleet works on a managed Redis that forbids administration', async () => {
  const sandbox = testSandbox();
  const users = '--user default off --user fleet on >made-up ~badips:* +@all -@admin'.split(' ');
  const { port } = await sandbox.startRedis({ args: users });
  const url = `redis://fleet:made-up@127.0.0.1:${port}`;
  const {
    gatherer,
    hunters: [alpha, beta],
  } = await startFleet(sandbox, {
    redis: { url },
    gathererConfig: 'redis_acl = 0',
    hunterConfig: `[global]\nredis_url = ${url}`,
  });
  alpha.log(sshFailures(FIRST, 8));
  await beta.untilFleetBlocks([FIRST]);
  await gatherer.command('revoke', 'alpha');
  await beta.untilFleetBlocks([]);
  expect(gatherer.daemon.stderr).not.toMatch(/NOPERM/);
});
