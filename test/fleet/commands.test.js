import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Node, sshFailures, startFleet } from '../support/fleet.js';
import { freePort } from '../support/processes.js';
import { testSandbox } from '../support/sandbox.js';

const ATTACKER = '203.0.113.7';

test('a block spreads, pause and allow lift it, and an unblock stays', async () => {
  const {
    gatherer,
    hunters: [alpha, beta],
  } = await startFleet(testSandbox());
  alpha.log(sshFailures(ATTACKER, 8) + sshFailures('10.1.2.3', 8) + sshFailures('2001:db8:5:6::9', 8));
  await beta.untilFleetBlocks([ATTACKER, '2001:db8:5:6::/64']);
  expect((await gatherer.json('list')).blocks).toContainEqual(
    expect.objectContaining({ target: ATTACKER, service: 'ssh', hunters: ['alpha'] }),
  );

  await gatherer.command('pause');
  await expect.poll(async () => (await beta.json('list')).paused).toBe(true);
  await gatherer.command('resume');
  await gatherer.command('allow', '2001:db8::/32');
  await gatherer.command('unblock', ATTACKER);
  await alpha.untilFleetBlocks([]);
  expect(await alpha.json('list')).toEqual({ paused: false, blocks: [] });
  expect((await gatherer.attempt('block', '2001:db8:5:6::1')).stderr).toMatch(/never blocked: on the allow list/);
});

test('two tries on each of five hosts add up to a fleet block', async () => {
  const { hunters } = await startFleet(testSandbox(), { hunters: ['a', 'b', 'c', 'd', 'e'] });
  for (const hunter of hunters) hunter.log(sshFailures(ATTACKER, 2));
  await hunters[0].untilFleetBlocks([ATTACKER]);
  expect(hunters.flatMap((hunter) => hunter.query('hunter', 'SELECT * FROM blocks'))).toEqual([]);
});

test('bad input gives one line and a non-zero exit, and changes nothing', async () => {
  const node = new Node(testSandbox(), 'host', {
    env: { SSH_CONNECTION: '198.51.100.9 50000 192.0.2.1 22' },
  }).configure('');
  for (const [args, message] of [
    [['block', ATTACKER, 'nonsense'], /is not an address/],
    [['block', '127.0.0.1'], /never blocked: loopback/],
    [['block', '0.0.0.0/0', '--force'], /widest block/],
    [['block', '198.51.100.0/24'], /your own connection from 198.51.100.9/],
    [['block', ATTACKER, '--for', 'ever'], /Expected a duration/],
    [['enroll', 'a*'], /a name has/],
    [['revoke', 'nobody'], /no hunter or worker/],
    [['--config', '/nowhere/badips.conf', '--test-config'], /no such file/],
  ]) {
    const { code, stdout, stderr } = await node.attempt(...args);
    expect([code, stdout, stderr.split('\n').length]).toEqual([1, '', 2]);
    expect(stderr).toMatch(message);
  }
  await node.command('block', ATTACKER, '--dry-run');
  await node.command('block', '198.51.100.0/24', '--force');
  expect(await node.blocked()).toEqual(['198.51.100.0/24']);
});

test('a hunter alone keeps its counts over a restart, reloads, and takes orders', async () => {
  const node = await new Node(testSandbox(), 'host').configure('').start('hunter');
  expect((await node.attempt('hunter')).stderr).toMatch(/another hunter is already running/);
  node.log(sshFailures(ATTACKER, 3));
  await expect.poll(() => node.query('hunter', 'SELECT * FROM outbox').length).toBe(3);
  await node.daemon.stop('SIGKILL');
  node.log(sshFailures(ATTACKER, 2));
  await node.start();
  await expect.poll(() => node.blocked()).toEqual([ATTACKER]);

  node.configure('max_failures = many').daemon.child.kill('SIGHUP');
  await node.daemon.waitFor(/old config stays in force.*max_failures/);
  node.configure('max_failures = 2').daemon.child.kill('SIGHUP');
  await node.daemon.waitFor(/reloaded the config/);
  node.log(sshFailures('203.0.113.8', 2));
  await node.command('unblock', ATTACKER);
  await expect.poll(() => node.blocked()).toEqual(['203.0.113.8']);
  expect(await node.daemon.stop()).toBe(0);
});

test('up serves a fleet over TLS, keeps its state private, and leaves no child', async () => {
  const sandbox = testSandbox();
  const control = new Node(sandbox, 'control').configure(`[gatherer]\nredis_listen = 127.0.0.1:${await freePort()}`);
  await control.start('up');
  const token = await control.command('enroll', 'mail');
  const mail = await new Node(sandbox, 'mail').configure(`token = ${token}`).start('hunter');
  control.log(sshFailures(ATTACKER, 8));
  await mail.untilFleetBlocks([ATTACKER]);
  expect((await control.attempt('gatherer')).stderr).toMatch(/another gatherer is already running/);

  const modes = readdirSync(control.stateDir, { recursive: true }).map(
    (file) => statSync(join(control.stateDir, file)).mode,
  );
  expect(modes.filter((mode) => mode & 0o077)).toEqual([]);
  const { pid } = control.daemon.child;
  const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').trim().split(' ').map(Number);
  expect(await control.daemon.stop()).toBe(0);
  for (const child of children) expect(() => process.kill(child, 0)).toThrow('ESRCH');
});
