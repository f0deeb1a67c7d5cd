import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { parseConfig } from '@bad-ips/core/config/load';
import { isWithin } from '@bad-ips/core/net/target';
import { SIGNALS } from '@bad-ips/core/protocol/traffic';
import { TRAIT } from '@bad-ips/core/protocol/traits';
import { createRequestScorer } from '@bad-ips/scoring/networks/request';
import { BIT } from '@bad-ips/scoring/networks/signals';
import { Registry } from 'prom-client';
import { expect, test } from 'vitest';
import { BROWSER, writeRoutes } from '../../../test/robots/site.js';
import { testSandbox } from '../../../test/support/sandbox.js';
import { createNetworkReplay } from '../../cli/dist/scan/network-replay.js';
import { openGeography } from '../dist/api/geography.js';
import { createGatherer } from '../dist/gatherer.js';
import { recordTraffic } from '../dist/ingest/traffic.js';
import { listNetworks } from '../dist/networks/list.js';
import { createJudging, startNetworks } from '../dist/networks/service.js';
import { addSighting } from '../dist/networks/visitors.js';
import { decide } from '../dist/orders/decisions.js';

const HOUR = 3_600_000;
const ASES = [
  { asn: 64500, name: 'Example Hosting', class: 'Content', prefixes: ['198.18.0.0/20', '192.0.2.0/24'] },
  { asn: 64501, name: 'Example Homes', class: 'Eyeball', prefixes: ['198.19.0.0/16', '203.0.113.0/24'] },
  { asn: 64502, name: 'Example', class: 'Unknown', prefixes: [16, 18, 20, 22].map((n) => `198.18.${n}.0/24`) },
  { asn: 16509, name: 'A major cloud', class: 'Content', prefixes: ['198.18.32.0/24', '198.18.34.0/24'] },
];
const LOOPS = { page: 2, loop: 2 };
const range = (count, each) => Array.from({ length: count }, (_, i) => each(i));
const countsOf = (seen) => SIGNALS.map((signal) => seen[signal] ?? 0);
const hosted = (count) => range(count, (i) => `198.18.${i % 16}.${i + 1}`);
const within = (subnet, count) => range(count, (i) => `${subnet}.${i}`);

function setUp(text = '', ases = ASES) {
  const sandbox = testSandbox();
  if (ases) writeRoutes(sandbox.dir, ases);
  const config = parseConfig(`[global]\nstate_dir = ${sandbox.dir}\noffline = 1\n${text}`);
  const clock = { now: Date.now() };
  const errors = [];
  const log = { info() {}, warn() {}, error: (line) => errors.push(line) };
  const gatherer = createGatherer({ config, log, now: () => clock.now });
  sandbox.defer(() => gatherer.close());
  for (const target of ['a', 'b'])
    decide(gatherer, 'test', { action: 'enroll', target, role: 'hunter', publicKey: '', salt: '' });
  const report = (hunter, addresses, seen, engine) => {
    const counts = countsOf(seen);
    const visitors = addresses.map((address) => (engine ? [address, counts, [engine, address]] : [address, counts]));
    return recordTraffic(gatherer, hunter, clock.now, { visitors });
  };
  const blocked = () => {
    while (gatherer.db.prepare('SELECT 1 FROM unjudged_scopes').get()) createJudging(gatherer)();
    return gatherer.entries.list('network').map(({ key, drop }) => (drop ? `${key} dropped` : key));
  };
  return { sandbox, config, clock, gatherer, report, blocked, errors };
}

test.each([
  ['a hosting AS as a whole', hosted(40), LOOPS, ['AS64500']],
  ['nothing odd but the spread', hosted(150), { page: 2 }, ['AS64500']],
  ['sheer volume', hosted(12), { page: 900 }, ['AS64500']],
  ['only the subnet in a consumer network', within('198.19.7', 60), LOOPS, ['198.19.7.0/24']],
  ['one prefix of a major cloud', within('198.18.32', 60), LOOPS, ['198.18.32.0/24']],
  ['one prefix of an unknown AS', within('198.18.16', 60), LOOPS, ['198.18.16.0/24']],
  ['an unknown AS once it is widespread', range(60, (i) => `198.18.${16 + 2 * (i % 4)}.${i}`), LOOPS, ['AS64502']],
  ['the /24 where no AS is known', within('198.51.100', 30), LOOPS, ['198.51.100.0/24']],
  ['nothing for a few clumsy scripts', hosted(4), { page: 9000, loop: 9000, trap: 9000 }, []],
  ['nothing for a user agent alone', hosted(200), { harmless: 9, spamAgent: 9, fakeEngine: 9 }, []],
  ['nothing for a crowd of readers', hosted(200), { page: 300, forbidden: 5, browsing: 9 }, []],
  ['nothing that is allowed', within('10.0.0', 60), LOOPS, []],
])('blocks %s', (_, addresses, seen, expected) => {
  const { report, blocked } = setUp();
  for (const hunter of ['a', 'b']) report(hunter, addresses, seen);
  expect(blocked()).toEqual(expected);
});

test('an AS on a bad list has a lower threshold, in the fleet and in a replay', () => {
  const outcomes = ['', '[bad_asn]\ndeny = 64500'].map((settings) => {
    const { config, report, blocked } = setUp(settings);
    const replay = createNetworkReplay(config, openGeography(config));
    report('a', hosted(75), { page: 1 });
    for (const ip of hosted(75))
      replay.observe({ at: HOUR, kind: 'request', weight: 0, traits: TRAIT.web, ip, signals: BIT.page });
    return [blocked().length > 0, replay.results().some((row) => row.blocked)];
  });
  expect(outcomes).toEqual([
    [false, false],
    [true, true],
  ]);
});

test('badness decays, and the network is released', () => {
  const { report, blocked, clock, gatherer } = setUp();
  report('a', hosted(40), LOOPS);
  expect(blocked()).toEqual(['AS64500']);
  clock.now += 12 * HOUR;
  expect(listNetworks(gatherer)[0]).toMatchObject({ badness: 220, blocked: true });
  clock.now += 48 * HOUR;
  report('a', hosted(1), LOOPS);
  expect(blocked()).toEqual([]);
});

test('guessing blocks its subnet, never its AS', () => {
  const { gatherer, clock, blocked } = setUp('[robots]\ndrop_guessing = 1');
  for (const target of [...within('198.19.9', 20), ...within('192.0.2', 30)])
    addSighting(gatherer, 'a', target, { at: clock.now, counts: countsOf({ guess: 3 }) });
  expect(blocked().sort()).toEqual(['192.0.2.0/24 dropped', '198.19.9.0/24 dropped']);
});

test('one hunter cannot have a wide network dropped, and its blocks fall when it is revoked', () => {
  const { gatherer, report, blocked } = setUp('[robots]\ndrop = 1');
  const revoke = (target) => decide(gatherer, 'test', { action: 'revoke', target });
  report('a', hosted(40), LOOPS);
  expect(blocked()).toEqual(['AS64500']);
  report('b', hosted(40), LOOPS);
  expect(blocked()).toEqual(['AS64500 dropped']);
  revoke('a');
  expect(blocked()).toHaveLength(1);
  revoke('b');
  expect(blocked()).toEqual([]);
});

test("names are bounded, and a name's refusal ends with its AS's release or its hunter's revocation", () => {
  const { gatherer, clock, blocked } = setUp();
  const declare = (hunter, names) => {
    const crawlers = names.map((name) => ['198.18.0.1', countsOf({ robotPage: 20, trap: 20 }), name, clock.now]);
    return recordTraffic(gatherer, hunter, clock.now, { visitors: [], crawlers });
  };
  const refused = () => [...blocked(), ...gatherer.entries.list('agent').map(({ key }) => key)];
  for (const name of ['', '<b>', 'a b', 'a'.repeat(41)]) expect(declare('a', [name])).toBe(false);
  declare(
    'a',
    range(50, (i) => `bot${i}`),
  );
  expect(refused()).toEqual(range(8, (i) => `bot${i} in AS64500`));
  decide(gatherer, 'test', { action: 'revoke', target: 'a' });
  expect(refused()).toEqual([]);
  declare('b', ['trapbot']);
  expect(refused()).toEqual(['trapbot in AS64500']);
  decide(gatherer, 'test', { action: 'unblock', target: 'AS64500' });
  expect(refused()).toEqual([]);
});

test('malformed totals are refused, and a flood stops at the rate limit', () => {
  const { report, blocked } = setUp('[gatherer]\nhunter_blocks_per_hour = 3', []);
  expect(report('a', ['198.18.0.0/15'], LOOPS)).toBe(false);
  expect(report('a', hosted(1), { loop: -5 })).toBe(false);
  expect(report('a', hosted(201), LOOPS)).toBe(false);
  for (let subnet = 0; subnet < 9; subnet++) report('a', within(`198.18.${subnet}`, 20), LOOPS);
  expect(blocked()).toHaveLength(3);
});

/** Answers PTR and A questions from a table, and NXDOMAIN otherwise. */
async function startDns(sandbox, records) {
  const socket = createSocket('udp4').on('message', (query, { port }) => {
    const labels = [];
    let at = 12;
    for (; query[at]; at += query[at] + 1) labels.push(query.toString('latin1', at + 1, at + 1 + query[at]));
    const parts = records[labels.join('.')]?.split('.');
    const type = query[at + 2];
    const data =
      type === 1 ? parts?.map(Number) : parts?.flatMap((part) => [part.length, ...Buffer.from(part)]).concat(0);
    const answer = data ? [0xc0, 12, 0, type, 0, 1, 0, 0, 0, 60, 0, data.length, ...data] : [];
    const header = [query[0], query[1], 0x81, data ? 0x80 : 0x83, 0, 1, 0, data ? 1 : 0, 0, 0, 0, 0];
    socket.send(Buffer.from([...header, ...query.subarray(12, at + 5), ...answer]), port, '127.0.0.1');
  });
  await once(socket.bind(0, '127.0.0.1'), 'listening');
  sandbox.defer(() => socket.close());
  return socket.address().port;
}

test('learns from bgp.tools, RIPEstat, RDAP, published ranges and DNS', async () => {
  const sandbox = testSandbox();
  const ripe = (data) => JSON.stringify({ status: 'ok', data });
  const announced = (prefix, endtime) => ({ prefix, timelines: [{ endtime }] });
  const routes = [
    ['198.18.0.0/22', 64500, 2600],
    ['198.18.1.0/24', 64501, 2600],
    ['198.18.1.0/24', 64502, 30],
    ['198.18.2.0/24', 64503, 2],
  ];
  const bodies = {
    '/bgp_table': routes.map(([CIDR, ASN, Hits]) => JSON.stringify({ CIDR, ASN, Hits })).join('\n'),
    '/bgp_asns': 'asn,name,class,cc\nAS64500,"Example,\r Inc.",Content,NL\n',
    '/googlebot': '{"prefixes":[{"ipv4Prefix":"192.0.2.0/27"}]}',
    '/cloudflare_ipv4': '0.0.0.0/0',
    '/ip/198.19.5.0': JSON.stringify({
      objectClassName: 'ip network',
      name: 'EXAMPLE-NET',
      startAddress: '198.19.4.0',
      endAddress: '198.19.5.255',
    }),
    '/data/prefix-overview/data.json': ripe({
      resource: '198.51.100.0/24',
      asns: [{ asn: 64510, holder: 'Example Servers' }],
    }),
    '/data/announced-prefixes/data.json': ripe({
      query_endtime: '2026-11-02T00:00:00',
      prefixes: [announced('203.0.113.0/24', '2026-11-02T00:00:00'), announced('198.19.0.0/24', '2026-10-20T00:00:00')],
    }),
  };
  const server = createServer(({ url }, response) => {
    const body = bodies[url.split('?')[0]];
    response.writeHead(body ? 200 : 404).end(body);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  sandbox.defer(() => server.close());
  const base = `http://127.0.0.1:${server.address().port}`;
  bodies['/ipv4.json'] = JSON.stringify({ services: [[['198.0.0.0/8'], [`${base}/`]]] });
  const urls = (names) => names.replace(/(\w+) ?/g, `$1_url = ${base}/$1\n`);
  const dns = await startDns(sandbox, {
    '1.3.18.198.in-addr.arpa': 'a.googlebot.com',
    '2.3.18.198.in-addr.arpa': 'a.googlebot.com',
    'a.googlebot.com': '198.18.3.1',
  });
  const { gatherer, report, errors, ...state } = setUp(
    `offline = 0\n[routing]\nlook_up_unknown = 1\nripestat_url = ${base}\n${urls('bgp_table bgp_asns')}` +
      `[reporting]\nrdap_bootstrap_url = ${base}\nwhois_server = ${base.slice(7)}\n` +
      `[robots]\ndns_servers = 127.0.0.1:${dns}\n${urls('googlebot google_special bingbot applebot cloudflare_ipv4 cloudflare_ipv6')}`,
    null,
  );
  const { routing, entries, db } = gatherer;
  const service = await startNetworks(gatherer, new Registry());
  state.sandbox.defer(() => service.stop());

  await expect.poll(() => routing.describe(64500)).toEqual({ name: 'Example, Inc.', class: 'Content', routes: 1 });
  expect(routing.prefixesOf(64500)).toEqual(['198.18.0.0/24', '198.18.2.0/23']);
  expect(routing.originOf('198.18.1.9')).toMatchObject({ asn: 64501, prefix: '198.18.1.0/24' });
  await expect.poll(() => errors.join()).toMatch(/too wide to trust/);
  expect(entries.get('crawler', 'Googlebot').prefixes).toEqual(['192.0.2.0/27']);
  expect(gatherer.allowList().why('172.64.0.1')).toMatch(/Cloudflare/);

  report('a', ['198.18.3.1', '198.18.3.2'], { page: 1, fakeEngine: 1 }, 'Googlebot');
  await expect.poll(() => db.prepare('SELECT verified FROM engine_claims').pluck().all()).toEqual([1, 0]);
  expect(entries.get('crawler', 'Googlebot, by DNS').prefixes).toEqual(['198.18.3.1']);

  report('a', within('198.51.100', 30), LOOPS);
  await expect.poll(() => entries.get('network', 'AS64510')?.prefixes).toEqual(['198.51.100.0/24', '203.0.113.0/24']);

  delete bodies['/data/prefix-overview/data.json'];
  report('a', ['198.19.5.0'], LOOPS);
  await expect.poll(() => routing.originOf('198.19.4.9')).toEqual({ prefix: '198.19.4.0/23' });
});

test.each([
  ['/a/x/b/x/c/x', {}, /repeated path/],
  ['/search?q=1&sort=up&sort=up', {}, /repeated path/],
  ['/find/bias/dark', {}, /repeated path/],
  ['/hidden/1', {}, /trap/],
  ['/export-17', {}, /bad_patterns/],
  ['/post', { referrer: 'https://best-seo.example/' }, /spam referrers/],
  ['/post', { agent: 'Googlebot/2.1' }, /fake search engines/],
  ['/2015/05/05/05', {}, /^pages fetched without their assets from 150 addresses$/],
  ['/post', { user: 'ann' }, /^$/],
  ['/feed', {}, /^$/],
  ['/post', { agent: 'Mastodon/4.3' }, /^$/],
])('a replay of %s %o gives the reasons %s', (url, more, reasons) => {
  const { config } = setUp('[robots]\ntrap_paths = /hidden/\nonce_words = bias dark\nbad_patterns = ^/export-\\d+');
  const replay = createNetworkReplay(config, openGeography(config));
  const request = { method: 'GET', url, status: 200, user: '', referrer: '', agent: BROWSER, ...more };
  const signals = createRequestScorer(config.robots, []).signalsOf(request);
  for (const ip of hosted(150))
    replay.observe({ at: HOUR, kind: 'request', weight: 0, traits: TRAIT.web, ip, signals });
  const covering = replay.results().filter(({ prefix, blocked }) => blocked && isWithin(prefix, '192.0.2.9'));
  expect(covering.flatMap((row) => row.reasons).join('; ')).toMatch(reasons);
});
