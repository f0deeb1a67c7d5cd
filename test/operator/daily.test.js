import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Node, startFleet } from '../support/fleet.js';
import { makeHost } from '../support/namespaces.js';
import { run } from '../support/processes.js';
import { describeAsRoot, testSandbox } from '../support/sandbox.js';

const piped = (node, input, ...args) => run(node.argv(args), { input });
const many = (count) => Array.from({ length: count }, (_, i) => `198.18.${i >> 8}.${i & 255}`);

async function stopped(role) {
  const node = new Node(testSandbox(), 'host').configure('');
  if (role === 'gatherer') await node.command('enroll', 'mail');
  if (role === 'hunter') await (await node.start('hunter')).daemon.stop();
  return node;
}

test.each(['gatherer', 'hunter', 'no role'])('with %s, bad lines are named and the good ones count', async (role) => {
  const node = await stopped(role);
  const file = join(node.dir, 'targets');
  const lines = ['\ufeff# a list', '203.0.113.7\r', 'non\u001bsense', '', '127.0.0.1', ' 198.51.100.0/24 ; SBL1'];
  writeFileSync(file, [...lines, '203.0.113.7', 'x'.repeat(5000), '2001:db8:0:7::1', '203.0.7.1'].join('\n'));
  const { code, stdout, stderr } = await node.attempt('block', '--file', file);
  expect([code, stdout]).toEqual([1, expect.stringMatching(/^Blocked 4 targets/)]);
  expect(stderr).toMatch(/line 3: .* not an address.*\nline 5: .*loopback\nline 8: too long.*\nLines left out: 3/);
  expect(stderr).not.toContain('\u001b');

  const undone = await piped(node, '203.0.112.0/20\n198.51.100.9\n2001:db8::/48', 'unblock', '-', '--format', 'json');
  expect(JSON.parse(undone.stdout)).toMatchObject({
    results: [{ lifted: ['203.0.113.7'] }, { coveredBy: ['198.51.100.0/24'] }, { lifted: ['2001:db8:0:7::/64'] }],
    errors: [],
  });
  expect(await node.blocked()).toEqual(['198.51.100.0/24', '203.0.7.1']);
});

test('a file past a limit, and a dry run, change nothing', async () => {
  const node = await stopped('gatherer');
  const outcomes = await Promise.all([
    piped(node, '203.0.113.7\n'.repeat(250_001), 'block', '-'),
    piped(node, `203.0.113.7\n#${'x'.repeat(33 << 20)}`, 'block', '-'),
    piped(node, many(1001).join('\n'), 'block', '-', '--dry-run'),
  ]);
  expect(outcomes).toMatchObject([
    { code: 1, stderr: expect.stringContaining('at most 250,000 targets') },
    { code: 1, stderr: expect.stringContaining('at most 32 MB') },
    { code: 0, stdout: 'Dry run: Blocked 1001 targets on the fleet.\n' },
  ]);
  expect(node.fleetBlocks('gatherer')).toEqual([]);
});

test('list and audit filter, limit, and fit a terminal without losing a word', async () => {
  const node = await stopped('gatherer');
  const reason = `${'a long Story '.repeat(12)}${'y'.repeat(100)} end`;
  const wide = '2001:db8:1111:2222:3333:4444:5555:6600/120';
  await piped(node, many(60).join('\n'), 'block', '-');
  await node.command('block', wide, '198.18.0.0/16', '--reason', reason, '--for', '30d');
  const onTerminal = (command) =>
    run(['script', '-qec', `stty cols 80; ${node.argv([command]).join(' ')}`, '/dev/null'], { env: { COLUMNS: '' } });
  const [all, covering, searched, none, audit, ...screens] = await Promise.all([
    node.blocked(),
    node.blocked('198.18.0.9'),
    node.blocked('--search', 'story', '--origin', 'operator', '--limit', '1'),
    node.blocked('--service', 'ssh'),
    node.json('audit', '198.18.0.0/16', '--action', 'block', '--since', '1h'),
    onTerminal('list'),
    onTerminal('audit'),
  ]);
  expect([all.length, covering, searched.length, none]).toEqual([62, ['198.18.0.0/16', '198.18.0.9'], 1, []]);
  expect(audit.decisions).toMatchObject([{ action: 'block', target: '198.18.0.0/16', reason }]);
  for (const { stdout } of screens) {
    expect(stdout.split('\r\n').filter((line) => line.length > 80)).toEqual([]);
    expect(stdout.match(/198\.18\.0\.\d+/g)).toHaveLength(49);
    expect(stdout.replace(/\s/g, '')).toContain(reason.replace(/\s/g, ''));
    expect(stdout).toContain(wide);
    expect(stdout).toContain('--limit all');
  }
});

test('status fits a terminal without losing a word', async () => {
  const node = new Node(testSandbox(), 'host');
  const missing = `${node.dir}/${'long-name-'.repeat(12)}.log`;
  await node.configure(`file_sources = ${missing}`).start('up');
  await expect.poll(() => node.command('status')).toMatch(/PROBLEM +hunter .*long-name/);
  await node.daemon.stop();
  const words = (text) => text.replace(/\S+( \d+s)? ago/, '').replace(/\s/g, '');
  const piped = await node.command('status');
  expect(piped).toContain(missing);
  for (const columns of [80, 40]) {
    const { stdout } = await run(node.argv(['status']), { env: { COLUMNS: `${columns}` } });
    expect(stdout.split('\n').filter((line) => line.length > columns)).toEqual([]);
    expect(words(stdout)).toBe(words(piped));
  }
});

test("a file's orders reach a hunter, and status leads with what needs action", async () => {
  const { gatherer, hunters } = await startFleet(testSandbox(), { hunters: ['alpha'] });
  await piped(gatherer, many(2500).join('\n'), 'block', '-');
  await piped(gatherer, '198.18.0.0/21\n198.18.8.0/24', 'allow', '--file', '-');
  await hunters[0].untilFleetBlocks(many(2500).slice(9 * 256));
  expect(await gatherer.command('status')).toMatch(/^Nothing needs action\./);

  await gatherer.command('enroll', 'absent');
  await gatherer.command('pause', '--for', '1h');
  const status = await gatherer.command('status');
  expect(status).toMatch(/^Needs action:\n +PROBLEM .*paused.* another (1h|59m).*\n +PROBLEM +no word from absent;/);
  expect(status.match(/^.*\boff\b.*$/gim)).toEqual([expect.stringMatching(/^Off: .*abuseipdb/)]);
});

describeAsRoot('a pause with an end', () => {
  test('ends in the kernel while the gatherer is away', async () => {
    const sandbox = testSandbox();
    const host = await makeHost(sandbox);
    const control = await new Node(sandbox, 'control', host).configure('').start('gatherer');
    const token = (await control.json('enroll', 'mail')).token;
    await new Node(sandbox, 'mail', host).configure(`token = ${token}\nfirewall = nftables`).start('hunter');
    const isDropped = async () => (await host.sh('nft list ruleset')).includes('203.0.113.7');
    await control.command('block', '203.0.113.7');
    await expect.poll(isDropped, { timeout: 20_000 }).toBe(true);

    const { until } = await control.json('pause', '--for', '4');
    await expect.poll(isDropped, { timeout: 4000 }).toBe(false);
    await control.daemon.stop();
    await expect.poll(isDropped, { timeout: 20_000, interval: 200 }).toBe(true);
    expect(Date.now()).toBeGreaterThanOrEqual(Date.parse(until));
  });
});
