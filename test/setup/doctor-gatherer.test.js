import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Node } from '../support/fleet.js';
import { BAD_IPS, freePort, run } from '../support/processes.js';
import { testSandbox } from '../support/sandbox.js';

async function rowOf(node, check) {
  const { stdout, stderr } = await node.attempt('doctor', '--format', 'json');
  expect(stdout + stderr).not.toContain('Cannot find');
  return JSON.parse(stdout).find(({ name }) => name === check);
}

/** Debian has no Redis 6, so a relay makes the real Redis give that version, and refuse selectors as that does. */
async function startRedis6(sandbox, port) {
  const redis = await sandbox.startRedis();
  const relay = createServer((client) => {
    const server = connect(redis.port, '127.0.0.1').setEncoding('latin1');
    server.on('data', (text) => client.write(text.replace(/redis_version:\d/, 'redis_version:6'), 'latin1'));
    server.on('error', () => {}).on('close', () => client.destroy());
    client.on('error', () => {}).on('close', () => server.destroy());
    client.on('data', (bytes) => server.write(bytes.toString('latin1').replaceAll('(+xread', '?+xread'), 'latin1'));
  });
  await once(relay.listen(port, '127.0.0.1'), 'listening');
  sandbox.defer(() => void relay.close());
}

test.each([
  ['is missing', (dir) => `${dir}/none.txt`],
  ['cannot be looked up', (dir) => `${dir}/badips.conf/ours.txt`],
])('a list whose file %s is a fault for status and doctor', async (_, fileIn) => {
  const node = new Node(testSandbox(), 'control');
  await node.configure(`[list:ours]\nurl = file://${fileIn(node.dir)}`).start('gatherer');
  await expect.poll(() => node.command('status')).toMatch(/PROBLEM +list ours: .*ENO(ENT|TDIR)/);
  expect(await rowOf(node, 'lists')).toMatchObject({
    ok: false,
    detail: expect.stringContaining('ours is not in force'),
  });
});

const TOO_OLD = /Redis 6\.\d+\.\d+.*Redis 7 or later/;

test('Redis 6 is a fault if it comes late, and is refused by a start, enroll and doctor', async () => {
  const sandbox = testSandbox();
  const port = await freePort();
  const node = new Node(sandbox, 'control').configure(`[global]\nredis_url = redis://127.0.0.1:${port}`);
  await node.start('gatherer');
  await startRedis6(sandbox, port);
  await expect.poll(async () => (await node.attempt('status')).stdout).toMatch(TOO_OLD);
  await node.daemon.stop();

  const again = sandbox.start(node.argv(['gatherer']));
  await again.waitFor(TOO_OLD);
  expect(await again.exited).toBe(1);
  expect(await node.attempt('enroll', 'mail')).toMatchObject({ code: 1, stderr: expect.stringMatching(TOO_OLD) });
  expect(await rowOf(node, 'redis')).toMatchObject({ ok: false, cure: 'Upgrade to Redis 7 or later.' });
});

test('a private Redis 6 is refused before it runs', async () => {
  const sandbox = testSandbox();
  const node = new Node(sandbox, 'control', { env: { PATH: `${sandbox.dir}:${process.env.PATH}` } }).configure('');
  writeFileSync(join(sandbox.dir, 'redis-server'), '#!/bin/sh\necho Redis server v=6.0.16 sha=0:0\n', { mode: 0o755 });
  expect(await node.attempt('gatherer')).toMatchObject({ code: 1, stderr: expect.stringMatching(TOO_OLD) });
  expect(await rowOf(node, 'redis')).toMatchObject({ ok: false, cure: 'Upgrade to Redis 7 or later.' });
});

test("doctor works when Redis's socket is the last file in the state folder", async () => {
  const node = new Node(testSandbox(), 'control').configure('[reporting]\nenabled = 0');
  await node.start('gatherer');
  expect(await rowOf(node, 'redis')).toMatchObject({ ok: true });
  node.configure('[reporting]\nenabled = 0\nemail_report = root');
  expect(await rowOf(node, 'mail')).toMatchObject({ ok: true, detail: expect.stringContaining('enabled = 0') });
});

test('a config from a pipe breaks no import either', async () => {
  const node = new Node(testSandbox(), 'control').configure('');
  await node.command('enroll', 'mail');
  const script = `"$@" --config <(cat ${node.configFile}) status`;
  expect(await run(['bash', '-c', script, '-', ...BAD_IPS])).toMatchObject({
    stdout: expect.stringContaining('spamhaus list'),
    stderr: '',
  });
});
