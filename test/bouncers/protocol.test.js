import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { request } from 'node:http';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { loadConfig } from '@bad-ips/core/config/load';
import { createLog } from '@bad-ips/core/platform/log';
import { BouncerKeys, openBouncers } from '@bad-ips/hunter/api/bouncers';
import { startHunter } from '@bad-ips/hunter/api/daemon';
import { allow, block, handOver, unblock } from '@bad-ips/hunter/api/orders';
import { openState } from '@bad-ips/hunter/api/state';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Node, sshFailures, sshTypos } from '../support/fleet.js';
import { freePort } from '../support/processes.js';
import { testSandbox } from '../support/sandbox.js';

const HOUR = 3_600_000;
const FIREWALL = { 'user-agent': 'crowdsec-firewall-bouncer/v0.0.25' };
const valuesOf = (decisions) => (decisions ?? []).map(({ value }) => value).sort();

function clientOf(port, key) {
  const ask = (path, { headers, body, ...options } = {}) =>
    new Promise((resolve, reject) => {
      const all = { host: '127.0.0.1', port, path, agent: false, headers: { 'x-api-key': key, ...headers } };
      request({ ...all, ...options }, async (response) => {
        resolve({ status: response.statusCode, text: (await response.toArray()).join('') });
      })
        .on('error', reject)
        .end(body);
    });
  const json = async (path, options) => JSON.parse((await ask(path, options)).text);
  const poll = async (query = '', options = {}) => {
    const changes = await json(`/v1/decisions/stream?${query}`, options);
    return { new: valuesOf(changes.new), deleted: valuesOf(changes.deleted) };
  };
  return {
    ask,
    json,
    poll,
    live: async (query) => valuesOf(await json(`/v1/decisions?${query}`)),
    list: async (query = '') =>
      (await ask(`/blocklist.txt?${query}`)).text
        .split('\n')
        .filter((line) => /^[^#]/.test(line))
        .sort(),
    /** Polls until nothing more is repeated. */
    drain: (query) => expect.poll(() => poll(query), { interval: 1 }).toEqual({ new: [], deleted: [] }),
  };
}

/** A hunter without a fleet, in this process. */
async function startServing(more = '') {
  const sandbox = testSandbox();
  const port = await freePort();
  const node = new Node(sandbox, 'host');
  node.configure(`[global]\nlog_level = error\n[guard]\nlisten = off\n[bouncers]\nlisten = 127.0.0.1:${port}\n${more}`);
  const config = await loadConfig(node.configFile);
  const log = await createLog(config);
  const db = openBouncers(config);
  const key = new BouncerKeys(db).add('edge');
  db.close();
  let hunter = await startHunter({ config, log });
  const host = { config, state: openState(config) };
  sandbox.defer(() => host.state.close());
  sandbox.defer(() => hunter.stop());
  return {
    ...clientOf(port, key),
    node,
    key,
    port,
    host,
    async order(action, target, duration = HOUR) {
      ({ allow, block, unblock })[action](host, target, { actor: 'test', duration });
      await handOver(host, log);
    },
    async restart(meanwhile) {
      await hunter.stop();
      await meanwhile?.();
      hunter = await startHunter({ config, log });
    },
  };
}

function moveClock(by) {
  const now = Date.now;
  const clock = vi.spyOn(Date, 'now').mockImplementation(() => now() + by);
  onTestFinished(() => clock.mockRestore());
}

test('routes, keys, filters and limits', async () => {
  const { ask, json, live, list, poll, order, key } = await startServing();
  await order('block', '203.0.113.7');
  await order('block', '203.0.113.0/24', 2 * HOUR);
  await order('block', '2001:DB8:A:0::/64');
  const all = ['2001:db8:a::/64', '203.0.113.0/24', '203.0.113.7'];

  const ban = { id: expect.any(Number), origin: 'bad_ips', type: 'ban', scenario: 'manual' };
  expect(await json('/v1/decisions?ip=203.0.113.7')).toEqual([
    { ...ban, scope: 'Range', value: '203.0.113.0/24', duration: expect.stringMatching(/^7[12]\d\ds$/) },
    { ...ban, scope: 'Ip', value: '203.0.113.7', duration: expect.stringMatching(/^3[56]\d\ds$/) },
  ]);
  expect(await ask('/v1/decisions?ip=127.0.0.255')).toEqual({ status: 200, text: 'null' });
  for (const [query, values] of Object.entries({
    'community_pull=false&scopes=ip,range,as,country': all,
    'ip=::ffff:203.0.113.9': ['203.0.113.0/24'],
    'ip=2001:db8:a::5': ['2001:db8:a::/64'],
    'range=203.0.113.0/25': ['203.0.113.0/24'],
    'range=203.0.113.0/25&contains=false': ['203.0.113.7'],
    'scope=IP': ['203.0.113.7'],
    'value=203.0.113.7&type=ban': ['203.0.113.7'],
    'type=captcha': [],
    'origins=crowdsec,cscli': [],
    'origins=cscli,bad_ips': all,
    'scenarios_containing=ssh,MANU': all,
    'scenarios_containing=ssh': [],
    'scenarios_not_containing=ssh,anu': [],
  })) {
    expect(await live(query), query).toEqual(values);
    expect((await poll(`startup=true&${query}`)).new, query).toEqual(values);
  }

  const keyless = { headers: { 'x-api-key': '' } };
  for (const path of ['/v1/decisions', `/v1/decisions/stream?key=${key}`, '/blocklist.txt', '/blocklist.txt?key=x'])
    expect(await ask(path, keyless)).toEqual({ status: 403, text: '{"message":"access forbidden"}' });
  expect(await json('/health', keyless)).toEqual({ status: 'up' });
  expect(await list()).toEqual(all);
  expect((await ask(`/blocklist.txt?family=6&key=${key}`, keyless)).text).toBe('2001:db8:a::/64\n');
  expect((await ask('/blocklist.txt', { ...keyless, auth: `router:${key}` })).status).toBe(200);

  const post = (body) => ask('/v1/usage-metrics', { method: 'POST', body });
  expect(await post(gzipSync('{}'))).toEqual({ status: 201, text: '' });
  expect((await post(Buffer.alloc(1024 * 1024 + 1))).status).toBe(413);
  expect((await ask('/v1/decisions', { method: 'DELETE' })).status).toBe(405);
  expect((await ask('/v1/alerts')).status).toBe(404);
  expect((await ask('/v1/decisions?ip=nonsense')).status).toBe(400);
  expect((await ask(`/v1/decisions?origins=${'a,'.repeat(101)}`)).status).toBe(400);
  for (let count = 0; count < 600; count++) await ask('/blocklist.txt');
  expect((await ask('/blocklist.txt')).status).toBe(429);
  expect(await live('ip=203.0.113.9')).toEqual(['203.0.113.0/24']);
});

test('the stream sends net changes to each client, repeats them, and outlives a restart', async () => {
  const { ask, json, poll, drain, order, restart } = await startServing();
  const [kept, lifted, brief, late] = ['203.0.113.1', '203.0.113.2', '203.0.113.3', '203.0.113.4'];
  const other = { localAddress: '127.0.0.2' };
  await order('block', kept, 100 * HOUR);
  await order('block', lifted);
  expect(await poll()).toEqual({ new: [kept, lifted], deleted: [] });
  await poll('', other);
  expect(await poll()).toEqual({ new: [], deleted: [] });

  await order('block', brief);
  for (let count = 0; count < 4; count++)
    expect(await ask('/v1/decisions/stream', { method: 'HEAD' })).toEqual({ status: 200, text: '' });
  for (const sent of [[brief], [brief], [brief], []]) expect((await poll()).new).toEqual(sent);

  await order('unblock', kept);
  expect((await poll('', other)).deleted).toEqual([kept]);
  await order('block', kept, 200 * HOUR);
  expect(await poll()).toEqual({ new: [kept], deleted: [] });
  expect(await poll('', { headers: FIREWALL })).toEqual({ new: [kept], deleted: [kept] });
  await drain();

  await restart(async () => {
    await order('unblock', lifted);
    await order('block', late, 100 * HOUR);
  });
  expect(await poll()).toEqual({ new: [late], deleted: [lifted] });
  await drain();

  moveClock(2 * HOUR);
  expect((await json('/v1/decisions/stream')).deleted).toEqual([
    {
      id: expect.any(Number),
      origin: 'bad_ips',
      type: 'ban',
      scope: 'Ip',
      value: brief,
      duration: expect.stringMatching(/^-\d+s$/),
      scenario: 'manual',
    },
  ]);
  expect(await poll('startup=true')).toEqual({ new: [kept, late], deleted: [lifted, brief] });
});

test('a long list comes whole, and so does its end', async () => {
  const { host, poll, list, order, restart } = await startServing();
  const targets = Array.from({ length: 2500 }, (_, index) => `2001:db8:a:${(index + 1).toString(16)}::/64`).sort();
  const held = { service: 'ssh', reason: '', at: Date.now(), until: Date.now() + HOUR };
  await restart(host.state.db.transaction(() => targets.map((target) => host.state.own.add({ ...held, target }))));
  expect(await Promise.all([poll(), list()])).toEqual([{ new: targets, deleted: [] }, targets]);
  await order('unblock', '2001:db8:a::/48');
  expect(await poll()).toEqual({ new: [], deleted: targets });
});

test('a ban that outlasts a kernel timeout is sent again in time', async () => {
  const { json, poll, order, restart } = await startServing();
  await order('block', '203.0.113.7', 24_000 * HOUR);
  expect((await json('/v1/decisions/stream', { headers: FIREWALL })).new[0].duration).toBe('2073600s');
  await restart(() => moveClock(21 * 24 * HOUR));
  expect((await poll()).new).toEqual(['203.0.113.7']);
});

test('holes are cut, a value stays while any block has it, and only blocks of every port are sent', async () => {
  const { node, host, poll, drain, live, list, order, restart } = await startServing();
  await order('block', '203.0.113.0/30');
  await order('block', '203.0.113.1', 2 * HOUR);
  await poll();
  await order('allow', '203.0.113.0');
  expect(await poll()).toEqual({ new: ['203.0.113.2/31'], deleted: ['203.0.113.0/30'] });
  await drain();
  await order('unblock', '203.0.113.1');
  expect(await poll()).toEqual({ new: ['203.0.113.1'], deleted: [] });
  await order('unblock', '203.0.113.0/30');
  await drain();

  node.log(sshTypos('198.51.100.9', 'fay') + sshFailures('2001:db8:a::7', 6) + sshFailures('198.51.100.7', 6));
  await expect.poll(() => live('')).toEqual(['198.51.100.7', '2001:db8:a::/64', '2001:db8:a::7']);
  expect([...host.state.serviceBlocks.inForce()].map(({ target }) => target)).toEqual(['198.51.100.9']);
  expect(await list()).toEqual(['198.51.100.7', '2001:db8:a::/64']);
  await drain('scenarios_containing=ssh');
  await restart(() => host.state.db.exec('DELETE FROM outbox'));
  expect(await poll()).toEqual({ new: [], deleted: [] });

  await order('block', '198.51.100.7', 9 * HOUR);
  expect(await poll('scenarios_containing=ssh')).toEqual({ new: [], deleted: ['198.51.100.7'] });

  const network = (key, drop) => ({
    kind: 'network',
    key,
    prefixes: [key],
    until: Date.now() + HOUR,
    reason: '',
    drop,
  });
  await restart(() => {
    for (const entry of [network('2001:db8:b::/48', true), network('2001:db8:c::/48', false)])
      host.state.mirror.entries.apply({ op: 'put', entry });
  });
  expect(await live('scope=range')).toEqual(['2001:db8:a::/64', '2001:db8:b::/48']);
});

test('a port that is taken makes the hunter unhealthy, but does not stop it', async () => {
  const monitoring = await freePort();
  const { port, restart } = await startServing(`[hunter]\nlisten = 127.0.0.1:${monitoring}`);
  const squatter = createServer();
  onTestFinished(() => squatter.close());
  await restart(() => once(squatter.listen(port, '127.0.0.1'), 'listening'));
  expect(await clientOf(monitoring, '').ask('/healthz')).toEqual({
    status: 503,
    text: expect.stringContaining('bouncers are not served'),
  });
});

test('a key from before the first start works under up, through pause, until it is removed', async () => {
  const port = await freePort();
  const node = new Node(testSandbox(), 'host').configure(
    `[guard]\nlisten = off\n[bouncers]\nlisten = 127.0.0.1:${port}`,
  );
  const printed = await node.command('bouncer', 'add', 'edge');
  expect(printed).toMatch(/^[a-z\d]{48}\n$/);
  const folder = join(node.stateDir, 'hunter');
  expect(readdirSync(folder)).toEqual(['bouncers.db']);
  expect(readFileSync(join(folder, 'bouncers.db'), 'latin1')).not.toContain(printed.trim());
  const { ask, live, poll } = clientOf(port, printed.trim());

  await node.start('up');
  node.log(sshFailures('2001:db8:a::7', 20));
  await node.untilFleetBlocks(['2001:db8:a::/64']);
  const both = ['2001:db8:a::/64', '2001:db8:a::7'];
  expect((await poll('', { headers: FIREWALL })).new).toEqual(both);
  // The fleet's block lasts longer than the hunter's own, and takes the offender along.
  const { text } = await ask('/v1/decisions?value=2001:db8:a::7');
  expect(Number.parseInt(JSON.parse(text)[0].duration, 10)).toBeGreaterThan(3600);
  expect(node.query('hunter', "SELECT entry ->> 'addresses' AS named FROM entries WHERE kind = 'block'")).toEqual([
    { named: '["2001:db8:a::7"]' },
  ]);

  const [{ bouncers }, again] = await Promise.all([
    node.json('bouncer', 'list'),
    node.attempt('bouncer', 'add', 'edge'),
  ]);
  expect(bouncers).toMatchObject([{ name: 'edge', address: '127.0.0.1', agent: FIREWALL['user-agent'] }]);
  expect(again).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining('exists') });
  await node.command('pause');
  await expect.poll(poll).toEqual({ new: [], deleted: both });
  await node.command('resume');
  await expect.poll(() => live('')).toEqual(both);
  await node.command('bouncer', 'remove', 'edge');
  expect((await ask('/v1/decisions')).status).toBe(403);
});
