import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { Node } from '../support/fleet.js';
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
