import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Node, sshFailures, startFleet } from '../support/fleet.js';
import { makeHost } from '../support/namespaces.js';
import { freePort, ROOT } from '../support/processes.js';
import { describeAsRoot, testSandbox } from '../support/sandbox.js';

const TARGETS = [1, 2, 3, 4, 5, 6].map((host) => `203.0.113.${host}`);

test('one start with the clock five hours ahead loses no block and no allow entry', async () => {
  const { gatherer, hunters } = await startFleet(testSandbox(), { hunters: ['alpha'] });
  const [alpha] = hunters;
  await gatherer.command('allow', '198.51.100.0/28', '--for', '1h');
  await gatherer.command('block', TARGETS[0], '--for', '1h');
  await alpha.command('allow', '192.0.2.0/28', '--for', '1h');
  await alpha.untilFleetBlocks([TARGETS[0]]);
  for (const node of [gatherer, alpha]) await node.daemon.stop();
  for (const node of [alpha, gatherer]) {
    node.env = { HOURS_AHEAD: '5', NODE_OPTIONS: `--import ${join(ROOT, 'test/support/shifted-clock.js')}` };
    await (await node.start()).daemon.stop();
    node.env = undefined;
    expect(await node.blocked()).toEqual([TARGETS[0]]);
  }
  const allowed = (await alpha.json('list', '--allowed')).allowed.map(({ target }) => target);
  expect(allowed).toEqual(expect.arrayContaining(['192.0.2.0/28', '198.51.100.0/28']));
});

test('a hunter without a fleet stores no totals of traffic', async () => {
  const config = `[guard]\nlisten = 127.0.0.1:${await freePort()}`;
  const node = await new Node(testSandbox(), 'host').configure(config).start('hunter');
  node.log('203.0.113.9 - - [03/Mar/2025:10:00:00 +0000] "GET /page HTTP/1.1" 200 5 "-" "Mozilla/5.0"\n');
  await expect.poll(() => node.command('status')).toMatch(/1 line since start, 1 recognised/);
  await node.daemon.stop();
  expect(node.query('hunter', 'SELECT * FROM outbox')).toEqual([]);
});

test.each([
  ['without alerts stores nothing more', '', 5],
  ['with alerts goes on storing the guesses', '[alert:ops]\nurl = http://127.0.0.1:1/', 20],
])('a hunter alone and %s of an address that it has blocked', async (_, config, stored) => {
  const node = await new Node(testSandbox(), 'host').configure(config).start('hunter');
  node.log(sshFailures(TARGETS[0], 20));
  const count = (type) => node.query('hunter', 'SELECT 1 FROM outbox WHERE type = ?', type).length;
  await expect.poll(() => count('block')).toBe(1);
  expect(count('finding')).toBe(stored);
});

describeAsRoot('orders and the kernel', () => {
  test('parallel orders all arrive, whether the hunter runs, reloads, is stopped or starts', async () => {
    const sandbox = testSandbox();
    const host = await makeHost(sandbox);
    const node = await new Node(sandbox, 'host', host).configure('firewall = nftables').start('hunter');
    const inKernel = async () => ((await host.sh('nft list ruleset')).match(/203\.0\.113\.\d+/g) ?? []).sort();
    const orderAll = async (action) => {
      await Promise.all(TARGETS.map((target) => node.command(action, target)));
      expect(await inKernel(), action).toEqual(action === 'block' ? TARGETS : []);
    };
    await orderAll('block');
    const reloads = setInterval(() => node.daemon.child.kill('SIGHUP'), 400);
    await orderAll('unblock').finally(() => clearInterval(reloads));
    expect(node.daemon.stderr).not.toMatch(/not reloaded/);
    await node.daemon.stop('SIGKILL');
    await orderAll('block');
    await Promise.all([node.start(), orderAll('unblock')]);
    expect(await inKernel()).toEqual([]);
  });
});
