import { chmodSync, chownSync, mkdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatToken, parseToken } from '@bad-ips/core/protocol/token';
import { SMTPServer } from 'smtp-server';
import { expect, test } from 'vitest';
import { fakeService, LISTS_OFF } from '../review/fake-service.js';
import { Node, startFleet } from '../support/fleet.js';
import { makeHost } from '../support/namespaces.js';
import { freePort, ROOT, run } from '../support/processes.js';
import { describeAsRoot, testSandbox } from '../support/sandbox.js';

/** Each failed check's detail and cure, by its name. Most tests run no daemon, which is a fault of its own. */
async function faultsOf(node) {
  const { daemons, ...others } = await allFaultsOf(node);
  return /is stopped|has run here/.test(daemons) ? others : { ...others, ...(daemons && { daemons }) };
}

async function allFaultsOf(node) {
  const { code, stdout } = await node.attempt('doctor', '--format', 'json');
  const failed = JSON.parse(stdout).filter(({ ok }) => !ok);
  expect(code).toBe(failed.length > 0 ? 1 : 0);
  return Object.fromEntries(failed.map(({ name, detail, cure }) => [name, `${detail} -> ${cure}`]));
}

const like = (pattern) => expect.stringMatching(pattern);

test('config: a bad key', async () => {
  const node = new Node(testSandbox(), 'host').configure('max_failure = 3');
  expect(await faultsOf(node)).toEqual({ config: like(/max_failures.*-> Mend/) });
});

test('sources: a missing log, and a glob that matches nothing', async () => {
  const node = new Node(testSandbox(), 'host').configure('');
  expect(await faultsOf(node)).toEqual({});
  rmSync(node.logFile);
  expect(await faultsOf(node)).toEqual({ sources: like(/auth\.log: no such file.*-> .*file_sources/) });
  node.configure(`file_sources = ${node.dir}/*.log`);
  expect(await faultsOf(node)).toEqual({ sources: like(/matches no file/) });
});

test('permissions: an open state folder, and secrets that others can read', async () => {
  const node = new Node(testSandbox(), 'host').configure('[ai_analysis]\notx_key = hush');
  const [folder, keyFile] = [join(node.stateDir, 'hunter'), join(node.dir, 'otx.key')];
  chmodSync(node.dir, 0o755);
  chmodSync(node.configFile, 0o644);
  expect(await faultsOf(node)).toEqual({ permissions: like(/any user can read otx_key -> .*otx_key_file/) });

  writeFileSync(keyFile, 'hush');
  node.configure(`[ai_analysis]\notx_key_file = ${keyFile}`);
  mkdirSync(folder, { recursive: true });
  chmodSync(keyFile, 0o644);
  chmodSync(folder, 0o755);
  for (const path of [keyFile, folder]) {
    const { permissions } = await faultsOf(node);
    expect(permissions).toContain(path);
    await run(['sh', '-c', permissions.split('Run: ')[1]]);
  }
  expect(await faultsOf(node)).toEqual({});
});

test('Redis and keys: a sound fleet, then eviction, a foreign or damaged token, a revoked host and no Redis', async () => {
  const sandbox = testSandbox();
  const { redis, gatherer, hunters } = await startFleet(sandbox, { hunters: ['alpha'] });
  const [hunter] = hunters;
  for (const node of [gatherer, hunter]) chmodSync(node.dir, 0o700);
  await gatherer.command('block', '203.0.113.7');
  await hunter.untilFleetBlocks(['203.0.113.7']);
  expect([await faultsOf(gatherer), await faultsOf(hunter)]).toEqual([{}, {}]);
  await hunter.daemon.stop();

  const setPolicy = (policy) => run(['redis-cli', '-s', redis.socket, 'config', 'set', 'maxmemory-policy', policy]);
  await setPolicy('allkeys-lru');
  expect(await faultsOf(hunter)).toEqual({ redis: like(/allkeys-lru.*-> .*noeviction/) });
  await setPolicy('noeviction');

  const token = parseToken(hunter.token, 'hunter');
  hunter.configure(`token = ${formatToken({ ...token, gathererKey: token.keys.publicKey })}`);
  expect(await faultsOf(hunter)).toEqual({ keys: like(/not signed.*-> .*enroll/) });
  hunter.configure(`token = ${hunter.token.slice(0, -9)}`);
  expect(await faultsOf(hunter)).toEqual({ keys: like(/damaged.*-> .*enroll/) });
  hunter.configure(`token = ${hunter.token}`);
  await gatherer.command('revoke', 'alpha');
  expect((await faultsOf(hunter)).keys).toMatch(/revoked -> .*enroll/);

  await redis.stop();
  expect(await faultsOf(hunter)).toEqual({ redis: like(/cannot reach Redis.*-> .*port/) });
  await expect.poll(() => faultsOf(gatherer)).toMatchObject({ redis: like(/-> Start Redis/), daemons: like(/Redis/) });
});

test('keys: one that an outside source refuses', async () => {
  const { url } = await fakeService(() => [401, '']);
  const node = new Node(testSandbox(), 'control');
  chmodSync(node.dir, 0o700);
  node.configure(
    `[global]\noffline = 0\nproxy_url = ${url}\n${LISTS_OFF}[ai_analysis]\notx_key = old\notx_url = ${url}`,
  );
  await node.command('enroll', 'mail');
  await node.command('analyze', '203.0.113.7');
  expect(await faultsOf(node)).toEqual({ keys: like(/otx refuses its key -> .*valid key/) });
});

test('clocks: a hunter that is an hour ahead shows on both sides', async () => {
  const { gatherer, addHunter } = await startFleet(testSandbox(), { hunters: [] });
  const env = { NODE_OPTIONS: `--import=${join(ROOT, 'test/support/shifted-clock.js')}` };
  const hunter = await addHunter('ahead', { env });
  expect((await faultsOf(hunter)).clocks).toMatch(/Redis's by (1h|59m).*-> .*set-ntp/);
  await expect.poll(async () => (await faultsOf(gatherer)).clocks).toMatch(/ahead's by (1h|59m)/);
});

test('lists: one that cannot be fetched, and one that has grown old', async () => {
  const node = new Node(testSandbox(), 'control');
  const list = join(node.dir, 'list.csv');
  await node.configure(`[bad_asn]\nlethal_url = file://${list}`).start('gatherer');
  await expect.poll(() => faultsOf(node)).toEqual({ lists: like(/lethal list is not fetched.*-> .*lethal_url/) });
  await node.daemon.stop();
  writeFileSync(list, 'ASN,OrgName\n64500,Example\n');
  await node.start();
  await expect.poll(() => faultsOf(node)).toEqual({});
  await node.daemon.stop();
  const weekAgo = new Date(Date.now() - 7 * 86_400_000);
  utimesSync(join(node.stateDir, 'gatherer/lists/lethal'), weekAgo, weekAgo);
  expect(await faultsOf(node)).toEqual({ lists: like(/is 7d.* old -> Start the gatherer/) });
});

test('mail: a server that is down, then up', async () => {
  const sandbox = testSandbox();
  const port = await freePort();
  const node = new Node(sandbox, 'control');
  node.configure(`[reporting]\nemail_report = ops@example.net\nsmtp_url = smtp://127.0.0.1:${port}`);
  expect(await faultsOf(node)).toEqual({ mail: like(/ECONNREFUSED.*-> .*smtp_url/) });
  const server = new SMTPServer({ disabledCommands: ['STARTTLS', 'AUTH'], disableReverseLookup: true });
  await new Promise((resolve) => server.listen(port, '127.0.0.1', resolve));
  sandbox.defer(() => new Promise((resolve) => server.close(resolve)));
  expect(await faultsOf(node)).toEqual({});
});

test("daemons: a hunter on the gatherer's host that has not joined", async () => {
  const node = await new Node(testSandbox(), 'control').configure('').start('hunter');
  await node.command('enroll', 'mail');
  expect(await faultsOf(node)).toEqual({ daemons: like(/works alone.*-> .*init --join/) });
});

test('daemons: none has run, one is stopped, or the fleet is paused', async () => {
  const node = new Node(testSandbox(), 'host').configure('');
  expect(await allFaultsOf(node)).toEqual({ daemons: like(/not protected -> .*bad_ips up/) });
  await node.start('up');
  await expect.poll(() => allFaultsOf(node)).toEqual({});
  await node.command('pause');
  expect(await allFaultsOf(node)).toEqual({ daemons: like(/paused.*-> .*resume/) });
  await node.daemon.stop();
  expect(await allFaultsOf(node)).toEqual({ daemons: like(/hunter is stopped -> .*systemctl enable/) });
});

test.each([
  ['[robots]\nbad_patterns = (unclosed', 'hunter', /bad_patterns/],
  ['[robots]\ndns_servers = nowhere', 'gatherer', /dns_servers/],
  ['[routing]\nasn_mmdb = /dev/null', 'gatherer', /asn_mmdb/],
  ['[ai_analysis]\nworker_token = cut', 'worker', /token is damaged/],
  ['[global]\nstate_dir = /dev/null/state', 'hunter', /state/],
])('--test-config refuses what a start would: %s', async (text, role, message) => {
  const node = new Node(testSandbox(), 'host').configure(text);
  for (const args of [[role], [role, '--test-config'], ['--test-config']]) {
    expect(await node.attempt(...args), args.join(' ')).toMatchObject({ code: 1, stderr: like(message) });
  }
});

describeAsRoot('doctor on a host', () => {
  test('firewall: no right to it, a back end that is not running, and a hunter that only watches', async () => {
    const sandbox = testSandbox();
    const { prefix } = await makeHost(sandbox);
    const node = new Node(sandbox, 'host', { prefix }).configure('firewall = auto');
    expect(await faultsOf(node)).toEqual({});
    const weak = new Node(sandbox, 'weak', { prefix: [...prefix, 'setpriv', '--bounding-set=-net_admin'] });
    expect(await faultsOf(weak.configure('firewall = auto'))).toEqual({ firewall: like(/no right.*NET_ADMIN/) });
    await node.start('hunter', '--dry-run');
    expect(await faultsOf(node)).toEqual({ firewall: like(/only watches -> .*--dry-run/) });
    await node.daemon.stop();
    expect(await faultsOf(node.configure('firewall = firewalld'))).toEqual({ firewall: like(/not running -> /) });
  });

  test("permissions: root's files in the folder of a gatherer that runs as another user", async () => {
    const node = new Node(testSandbox(), 'control').configure('');
    await node.command('enroll', 'mail');
    chownSync(join(node.stateDir, 'gatherer'), 65_534, 65_534);
    expect(await faultsOf(node)).toEqual({ permissions: like(/another user -> Run: chown -R 65534:65534/) });
  });
});
