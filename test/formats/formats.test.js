import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { Node } from '../support/fleet.js';
import { connect } from '../support/messages.js';
import { testSandbox } from '../support/sandbox.js';

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8');

function nodeWith(role, dump) {
  const node = new Node(testSandbox(), role).configure(role === 'hunter' ? `token = ${fixture('token-1.txt')}` : '');
  mkdirSync(join(node.stateDir, role), { recursive: true });
  node.file = join(node.stateDir, role, `${role}.db`);
  new Sqlite(node.file).exec(dump).close();
  return node;
}

// Each was dumped from a fleet with these two orders, given for 90 years, and one attack.
test.each([
  ['gatherer', 'gatherer-4.sql', 'evidence'],
  ['hunter', 'hunter-1.sql', 'outbox'],
])('a %s opens %s whole', async (role, dump, events) => {
  const node = nodeWith(role, fixture(dump));
  expect(await node.blocked()).toContain('198.51.100.0/24');
  expect((await node.json('list', '--allowed')).allowed).toContainEqual({
    target: '192.0.2.0/28',
    reason: 'office',
    until: null,
  });
  expect(node.query(role, `SELECT * FROM ${events}`).length).toBeGreaterThanOrEqual(8);
  await node.command('--test-config');
});

test.each(['gatherer', 'hunter'])('a %s refuses a database from a newer version, untouched', async (role) => {
  const node = nodeWith(role, 'CREATE TABLE later (x); PRAGMA user_version = 999');
  const before = readFileSync(node.file);
  const { code, stderr } = await node.attempt(role);
  expect([code, stderr]).toEqual([1, expect.stringMatching(/^bad_ips: .* newer bad_ips .*\n$/)]);
  expect(readFileSync(node.file)).toEqual(before);
});

test('a fleet takes the signed messages of version 1', async () => {
  const sandbox = testSandbox();
  const server = await sandbox.startRedis();
  const { redis, queue } = connect(sandbox, { socket: server.socket, servers: [] });
  const useRedis = `[global]\nredis_url = ${server.url}`;
  const gatherer = await nodeWith('gatherer', fixture('gatherer-4.sql')).configure(useRedis).start('gatherer');
  await queue.add('batch', { from: 'alpha', message: fixture('batch-1.txt').trim() });
  const inbox = () => redis.xrange('badips:inbox:alpha', '-', '+');
  await expect.poll(async () => `${await inbox()}`).toContain('"stored":21');
  await gatherer.daemon.stop();

  // With the gatherer stopped there is no snapshot, so the hunter has only the old feed messages to go by.
  const hunter = new Node(sandbox, 'alpha').configure(`token = ${fixture('token-1.txt')}\n${useRedis}`);
  await hunter.start('hunter');
  await expect.poll(() => hunter.blocked()).toContain('198.51.100.0/24');
});
