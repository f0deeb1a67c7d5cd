import { cpSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { expect, test } from 'vitest';
import { sshFailures, startFleet } from '../support/fleet.js';
import { freePort, ROOT, run } from '../support/processes.js';
import { testSandbox } from '../support/sandbox.js';

const [FIRST, SECOND, THIRD] = ['203.0.113.1', '203.0.113.2', '203.0.113.3'];

function evidenceCount(gatherer, target) {
  return gatherer.query('gatherer', 'SELECT * FROM evidence WHERE target = ?', target).length;
}

/** Overwrites all but the first page. The checkpoint makes the daemon drop the pages that it has cached. */
async function corruptWhileRunning(node) {
  const file = join(node.stateDir, node.role, `${node.role}.db`);
  const checkpoint = 'PRAGMA wal_checkpoint(TRUNCATE)';
  await expect.poll(() => node.query(node.role, checkpoint)[0].busy).toBe(0);
  const damage = ['dd', 'if=/dev/urandom', `of=${file}`, 'bs=4096', 'seek=1', 'conv=notrunc'];
  await run([...damage, `count=${statSync(file).size / 4096 - 1}`]);
}

async function onRedis(port, ...command) {
  const redis = new Redis(port, '127.0.0.1');
  return redis.call(...command).finally(() => redis.disconnect());
}

test('a hunter starts and blocks without Redis, and reports once an empty one is back', async () => {
  const sandbox = testSandbox();
  const {
    redis,
    gatherer,
    hunters: [alpha, beta],
  } = await startFleet(sandbox);
  await redis.stop('SIGKILL');
  await alpha.daemon.stop('SIGKILL');
  await alpha.start();
  alpha.log(sshFailures(FIRST, 8));
  await expect.poll(() => alpha.blocked()).toEqual([FIRST]);
  await sandbox.startRedis({ port: redis.port });
  await beta.untilFleetBlocks([FIRST]);
  expect(evidenceCount(gatherer, FIRST)).toBe(8);
});

test('nothing is lost while Redis is out of memory', async () => {
  const {
    redis,
    gatherer,
    hunters: [alpha, beta],
  } = await startFleet(testSandbox());
  await onRedis(redis.port, 'CONFIG', 'SET', 'maxmemory', '1');
  alpha.log(sshFailures(FIRST, 8));
  await gatherer.command('block', SECOND);
  await alpha.daemon.waitFor(/OOM/);
  await onRedis(redis.port, 'CONFIG', 'SET', 'maxmemory', '0');
  await beta.untilFleetBlocks([FIRST, SECOND]);
  expect(evidenceCount(gatherer, FIRST)).toBe(8);
});

test('the fleet follows a Sentinel failover', async () => {
  const sandbox = testSandbox();
  const master = await sandbox.startRedis({ args: ['--repl-diskless-sync-delay', '0'] });
  const replica = await sandbox.startRedis({ args: ['--replicaof', '127.0.0.1', `${master.port}`] });
  await replica.waitFor(/Finished with success/);
  const port = await freePort();
  const file = join(sandbox.dir, 'sentinel.conf');
  writeFileSync(
    file,
    `bind 127.0.0.1\nport ${port}\nsentinel monitor main 127.0.0.1 ${master.port} 1\nsentinel down-after-milliseconds main 1500\nsentinel failover-timeout main 3000\n`,
  );
  await sandbox.start(['redis-server', file, '--sentinel']).waitFor(/\+slave/);
  const redis = { url: `redis+sentinel://127.0.0.1:${port}/main` };
  const {
    gatherer,
    hunters: [alpha, beta],
  } = await startFleet(sandbox, { redis });
  await master.stop('SIGKILL');
  alpha.log(sshFailures(FIRST, 8));
  await beta.untilFleetBlocks([FIRST]);
  expect(evidenceCount(gatherer, FIRST)).toBe(8);
});

test('a hunter away for longer than the feed is kept catches up, lifts included', async () => {
  const {
    gatherer,
    hunters: [alpha],
  } = await startFleet(testSandbox(), { hunters: ['alpha'], gathererConfig: 'feed_length = 10' });
  alpha.log(sshFailures(FIRST, 8));
  await alpha.untilFleetBlocks([FIRST]);
  await alpha.daemon.stop();
  await gatherer.command('unblock', FIRST);
  const targets = Array.from({ length: 30 }, (_, i) => `198.51.100.${i + 1}`).sort();
  await gatherer.command('block', ...targets);
  await alpha.start();
  await alpha.untilFleetBlocks(targets);
  expect(await alpha.blocked()).toEqual(targets);
});

test('a clock an hour off changes neither evidence times nor block lengths', async () => {
  const { gatherer, addHunter } = await startFleet(testSandbox(), { hunters: [] });
  const ahead = await addHunter('ahead', {
    env: { NODE_OPTIONS: `--import ${join(ROOT, 'test/support/shifted-clock.js')}` },
  });
  await ahead.daemon.waitFor(/clock is 360\d s|clock is 359\d s/);
  await gatherer.command('block', SECOND, '--for', '10m');
  ahead.log(sshFailures(FIRST, 8));
  await ahead.untilFleetBlocks([FIRST, SECOND]);
  expect(await ahead.blocked()).toEqual([FIRST, SECOND]);
  const [{ until }] = gatherer.query('gatherer', 'SELECT until FROM local_blocks');
  expect(Math.round((until - Date.now()) / 3_600_000)).toBe(1);
  await gatherer.command('unblock', FIRST);
  await expect.poll(() => ahead.blocked()).toEqual([SECOND]);
});

test.each([
  ['is corrupt', (folder) => writeFileSync(join(folder, 'hunter.db'), 'not a database'.repeat(500))],
  ['is gone with a reinstall', (folder) => rmSync(folder, { recursive: true })],
])('a hunter whose database %s gets the list back and is heard again', async (_, damage) => {
  const {
    gatherer,
    hunters: [alpha],
  } = await startFleet(testSandbox(), { hunters: ['alpha'] });
  alpha.log(sshFailures(FIRST, 8));
  await alpha.untilFleetBlocks([FIRST]);
  await alpha.daemon.stop();
  damage(join(alpha.stateDir, 'hunter'));
  await alpha.start();
  alpha.log(sshFailures(SECOND, 8));
  await alpha.untilFleetBlocks([FIRST, SECOND]);
  await expect.poll(() => [evidenceCount(gatherer, FIRST), evidenceCount(gatherer, SECOND)]).toEqual([8, 8]);
});

test('a gatherer restored from an older backup gets later evidence and decisions back', async () => {
  const sandbox = testSandbox();
  const {
    gatherer,
    hunters: [alpha, beta],
  } = await startFleet(sandbox);
  alpha.log(sshFailures(FIRST, 8));
  await beta.untilFleetBlocks([FIRST]);
  const backup = join(sandbox.dir, 'backup.db');
  await gatherer.command('backup', backup);
  await gatherer.command('unblock', FIRST);
  await gatherer.command('block', THIRD);
  alpha.log(sshFailures(SECOND, 8));
  await beta.untilFleetBlocks([SECOND, THIRD]);

  expect((await gatherer.attempt('restore', backup)).stderr).toMatch(/stop it first/);
  await gatherer.daemon.stop();
  rmSync(gatherer.stateDir, { recursive: true });
  expect((await gatherer.attempt('restore', gatherer.configFile)).stderr).toMatch(/not a usable backup/);
  await gatherer.command('restore', backup);
  expect(gatherer.fleetBlocks()).toEqual([FIRST]);
  await gatherer.start();
  await gatherer.untilFleetBlocks([SECOND, THIRD]);
  await gatherer.command('block', '198.51.100.1');
  for (const node of [alpha, beta]) await node.untilFleetBlocks(['198.51.100.1', SECOND, THIRD]);
  expect([evidenceCount(gatherer, FIRST), evidenceCount(gatherer, SECOND)]).toEqual([8, 8]);
});

test('a hunter put back from a copy of its disk is still heard', async () => {
  const sandbox = testSandbox();
  const {
    hunters: [alpha],
  } = await startFleet(sandbox, { hunters: ['alpha'] });
  const copy = join(sandbox.dir, 'copy');
  await alpha.daemon.stop();
  cpSync(alpha.stateDir, copy, { recursive: true });
  await alpha.start();
  alpha.log(sshFailures(FIRST, 30));
  await alpha.untilFleetBlocks([FIRST]);
  await alpha.daemon.stop();
  rmSync(alpha.stateDir, { recursive: true });
  cpSync(copy, alpha.stateDir, { recursive: true });
  writeFileSync(alpha.logFile, '');
  await alpha.start();
  alpha.log(sshFailures(SECOND, 8));
  await alpha.untilFleetBlocks([FIRST, SECOND]);
});

test('a hunter whose database is corrupted under it starts afresh, and is heard again', async () => {
  const {
    gatherer,
    hunters: [alpha],
  } = await startFleet(testSandbox(), { hunters: ['alpha'] });
  await gatherer.command('block', FIRST);
  await alpha.untilFleetBlocks([FIRST]);
  await corruptWhileRunning(alpha);
  await alpha.daemon.waitFor(/was corrupt.*hunter ready/s);
  alpha.log(sshFailures(SECOND, 8));
  await alpha.untilFleetBlocks([FIRST, SECOND]);
});

test('a gatherer whose database is corrupted under it says so, and loses nothing once it is restored', async () => {
  const sandbox = testSandbox();
  const {
    gatherer,
    gathererUrl,
    hunters: [alpha],
  } = await startFleet(sandbox, { hunters: ['alpha'] });
  const backup = join(sandbox.dir, 'backup.db');
  await gatherer.command('backup', backup);
  alpha.log(sshFailures(FIRST, 8));
  await alpha.untilFleetBlocks([FIRST]);
  await corruptWhileRunning(gatherer);
  alpha.log(sshFailures(SECOND, 8));
  await expect.poll(async () => (await fetch(`${gathererUrl}/healthz`)).text()).toMatch(/corrupt.*bad_ips restore/);
  expect(await alpha.blocked()).toEqual([FIRST, SECOND]);

  await gatherer.daemon.stop();
  expect((await gatherer.attempt('gatherer')).stderr).toMatch(/^bad_ips: .*corrupt.*bad_ips restore.*\n$/);
  await gatherer.command('restore', backup);
  await gatherer.start();
  await gatherer.untilFleetBlocks([FIRST, SECOND]);
  await alpha.untilFleetBlocks([FIRST, SECOND]);
  await expect.poll(() => [evidenceCount(gatherer, FIRST), evidenceCount(gatherer, SECOND)]).toEqual([8, 8]);
});
