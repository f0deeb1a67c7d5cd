import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { loadConfig } from '@bad-ips/core/config/load';
import { expect, test } from 'vitest';
import { createGatherer } from '../../apps/gatherer/dist/gatherer.js';
import { allow } from '../../apps/gatherer/dist/orders/orders.js';
import { Node, sshFailures } from '../support/fleet.js';
import { testSandbox } from '../support/sandbox.js';

const [OFFICE, ATTACKER] = ['198.51.100.7', '203.0.113.7'];
const allowedOn = async (node) => (await node.json('list', '--allowed')).allowed.map(({ target }) => target);

test('commands that only look or rehearse set up no role', async () => {
  const node = new Node(testSandbox(), 'host').configure('');
  await node.command('--analyze-ip', ATTACKER);
  await node.command('--dry-run', 'block', ATTACKER);
  await node.command('--dry-run', 'block', '--local', ATTACKER);
  await node.command('why', ATTACKER);
  expect((await node.attempt('enroll', 'a*')).code).toBe(1);
  expect(await node.json('status')).toEqual({ hunter: null, gatherer: null });
  expect(existsSync(join(node.stateDir, 'gatherer/gatherer.db'))).toBe(false);

  await node.start('hunter');
  await node.command('--analyze-ip', ATTACKER);
  node.log(sshFailures(ATTACKER, 8));
  await expect.poll(() => node.blocked()).toEqual([ATTACKER]);
});

test.each(['hunter', 'up'])('an allow before the first start holds for %s, and can be taken back', async (role) => {
  const node = new Node(testSandbox(), 'host').configure('');
  await node.command('allow', OFFICE);
  expect(await allowedOn(node)).toEqual([OFFICE]);
  expect((await node.attempt('block', OFFICE)).stderr).toMatch(/never blocked/);
  await node.start(role);
  await expect.poll(async () => (await node.json('why', OFFICE, '--local')).allowedBy).toHaveLength(1);
  node.log(sshFailures(OFFICE, 8) + sshFailures(ATTACKER, 8));
  await expect.poll(() => node.blocked()).toEqual([ATTACKER]);

  await node.command('allow', '--remove', OFFICE);
  await node.daemon.stop();
  await node.start('up');
  expect(await allowedOn(node)).not.toContain(OFFICE);
  await expect.poll(async () => (await node.json('why', OFFICE, '--local')).allowedBy).toEqual([]);
});

test("a hunter's host recovers from the stray database of a gatherer that never ran", async () => {
  const node = new Node(testSandbox(), 'host').configure('');
  const stray = createGatherer({ config: loadConfig(node.configFile), log: console });
  allow(stray, OFFICE, { actor: 'root' });
  stray.close();
  await node.start('hunter');
  node.log(sshFailures(OFFICE, 8) + sshFailures(ATTACKER, 8));
  await expect.poll(() => node.blocked()).toEqual([ATTACKER]);
  expect(await node.json('unblock', ATTACKER)).toMatchObject({ scope: 'host', results: [{ lifted: [ATTACKER] }] });
  expect((await node.attempt('pause')).stderr).toMatch(/no gatherer was set up/);
});
