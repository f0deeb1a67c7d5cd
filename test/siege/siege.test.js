import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test } from 'vitest';
import { storeEvents } from '../../apps/gatherer/dist/ingest/events.js';
import { networkPage } from '../../apps/gatherer/dist/reports/pages.js';
import { hostAlerts } from '../../apps/hunter/dist/alerts/host-alerts.js';
import { FleetList } from '../../apps/hunter/dist/guard/fleet-list.js';
import { Policy } from '../../packages/guard/dist/policy.js';
import { ClockedFleet } from '../support/clocked-fleet.js';
import { Node, sshLogin } from '../support/fleet.js';
import { Sandbox } from '../support/processes.js';

const BROWSER = 'Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0';
const STRANGER = '203.0.113.9';
const ALERTS = '[alert:hook]\nurl = http://127.0.0.1:9/\n';
let fleet;
let serial = 0;

afterEach(async () => {
  await fleet?.close();
  fleet = undefined;
});

const fresh = () => `2001:db8:${(++serial).toString(16)}:1::1`;

function line(ip, url, { status = 200, referrer = '-', at = Date.now() } = {}) {
  const [, day, month, year, time] = new Date(at).toUTCString().split(' ');
  return `${ip} - - [${day}/${month}/${year}:${time} +0000] "GET ${url} HTTP/1.1" ${status} 900 "${referrer}" "${BROWSER}"`;
}

const reader = (url, ip = fresh()) => [
  line(ip, url),
  ...['a.css', 'b.js', 'c.png'].map((name) => line(ip, `/static/${name}`, { referrer: `https://example.org${url}` })),
];
const times = (count, make) => Array.from({ length: count }, make).flat();
const crawl = (rate, urlOf, options) => () => times(rate, () => line(fresh(), urlOf(serial), options));
const page = (n) => `/wiki/page-${n}`;
const loop = (n) => `/wiki/a/b/a/b/${n}`;

async function openSite(settings = '', readers = 6) {
  fleet = await ClockedFleet.open(settings);
  const web = await fleet.hunter('web');
  const take = (lines) => web.tracker.take({ source: '/var/log/nginx/access.log', lines, skipped: 0, position: '0' });
  const guardOf = ({ state, desired, sieges }) =>
    new FleetList(fleet.config, state.mirror.entries, desired, [], sieges);
  const guard = guardOf(web);
  take(times(readers, () => reader('/about')));
  return {
    web,
    take,
    guard,
    guardOf,
    refuses: (url) => guard.policy.refusalOf(STRANGER, url, BROWSER)?.siege === true,
    async run(seconds, lines = () => []) {
      for (let second = 0; second < seconds; second++) {
        take(lines());
        fleet.now += 1000;
        for (const { sieges } of fleet.hunters.values()) sieges.advance();
      }
    },
  };
}

test('a crawl of ordinary pages is refused within 15 s, and nothing else is, in the middleware too', async () => {
  const site = await openSite('[global]\nnever_block_cidrs = 192.0.2.7\n[guard]\nopen_paths = /wiki/open');
  site.take(reader('/about', '198.51.100.1'));
  site.web.tracker.take({
    source: 'auth.log',
    lines: [sshLogin('198.51.100.2', 'ann').trim()],
    skipped: 0,
    position: '0',
  });
  await site.run(15, crawl(6, page));
  for (const policy of [site.guard.policy, new Policy(JSON.parse(JSON.stringify(site.guard.since(''))))]) {
    for (const url of ['/wiki/x', '/wiki', '//wiki/x', '/%77iki/x', '/api/../wiki/x']) {
      expect(policy.refusalOf(STRANGER, url, BROWSER), url).toMatchObject({ siege: true, network: { key: 'siege' } });
    }
    for (const url of ['/', '/about', '/wikis', '/wiki/a.css', '/wiki/feed', '/wiki/open', '/wiki/r.git/info/refs'])
      expect(policy.refusalOf(STRANGER, url, BROWSER), url).toBeUndefined();
    for (const ip of ['198.51.100.1', '198.51.100.2', '192.0.2.7', '66.249.66.1'])
      expect(policy.refusalOf(ip, '/wiki/x', BROWSER), ip).toBeUndefined();
    for (const agent of ['git/2.47.0', 'FreshRSS/1.24'])
      expect(policy.refusalOf(STRANGER, '/wiki/x', agent), agent).toBeUndefined();
    expect(policy.refusalOf(STRANGER, '/wiki/x', BROWSER, Date.now(), 'POST')).toBeUndefined();
  }
});

test.each([
  ['loops', '', loop],
  ['traps', 'trap_paths = /wiki/hidden', (n) => `/wiki/hidden/${n}`],
  ['bad_patterns', 'bad_patterns = action=edit', (n) => `/wiki/${n}?action=edit`],
])('a crawl of %s leaves the ordinary pages open', async (_, rule, urlOf) => {
  const site = await openSite(`[robots]\n${rule}`, 0);
  await site.run(10, crawl(20, urlOf));
  expect([site.refuses(urlOf(0)), site.refuses(page(0))]).toEqual([true, false]);
});

test.each([
  ['one folder', (n) => `/git/tool/commit/${n}`, '/git/tool'],
  ['pages all over', (n) => `/post-${n}`, '/'],
  ['paths that are not plain', (n) => `/<b>/${n}`, '/'],
])('a crawl of %s gets a siege as wide as itself', async (_, urlOf, path) => {
  const site = await openSite();
  await site.run(10, crawl(20, urlOf));
  expect(site.guard.since('').sieges.active).toMatchObject([{ path }]);
});

test.each([
  ['readers, of whom a third load no assets', () => [...times(20, () => reader(page(serial))), ...crawl(10, page)()]],
  ['one link on a site whose assets are elsewhere', crawl(30, (n) => `/wiki/news?fbclid=${n}`)],
  ['a few addresses', () => times(30, (_, n) => line(`198.51.100.${n}`, page(++serial)))],
])('a surge of %s is no siege', async (_, lines) => {
  const site = await openSite();
  await site.run(20, lines);
  expect(site.guard.since('').sieges).toBeUndefined();
});

test("a busy site without assets is judged against its own normal, from the hunter's start", async () => {
  const site = await openSite('', 0);
  await site.run(180, crawl(3, page));
  expect(site.refuses(page(0))).toBe(false);
  await site.run(15, crawl(100, page));
  expect(site.refuses(page(0))).toBe(true);
});

test('a siege outlasts its own refusals and a restart, and ends after the crawl', async () => {
  const site = await openSite();
  await site.run(10, crawl(20, page));
  await site.run(480, () => {
    expect(site.refuses(page(0))).toBe(true);
    return crawl(1, page, { status: 403 })();
  });
  site.web.restart();
  const guard = site.guardOf(site.web);
  expect(guard.policy.refusalOf(STRANGER, page(0))?.siege).toBe(true);
  await site.run(310);
  expect(guard.since('').sieges).toBeUndefined();
});

test('people who pass the challenge do not keep a siege alive', async () => {
  const site = await openSite();
  await site.run(10, crawl(20, page));
  await site.run(310, () => {
    const ip = fresh();
    return [line(ip, page(serial), { status: 403 }), line(ip, page(serial))];
  });
  expect(site.refuses(page(0))).toBe(false);
});

test('the fleet shares a siege with the hunters of its site, shows it, and alerts', async () => {
  const site = await openSite(ALERTS);
  const other = await fleet.hunter('other');
  const guard = site.guardOf(other);
  const raised = [];
  fleet.gatherer.alerts.raise = (alert) => raised.push(alert);
  const lone = hostAlerts({ config: fleet.config, log: fleet.log, state: other.state, dryRun: false });
  await site.run(10, crawl(20, page));
  await fleet.exchange();
  const event = site.web.sent.find(({ type }) => type === 'siege');
  expect(raised).toMatchObject([{ event: 'siege', details: { hunter: 'web', path: '/wiki' } }]);
  expect(networkPage(fleet.gatherer).sieges).toMatchObject([{ path: '/wiki', hunter: 'web' }]);
  const queued = () => other.state.db.prepare('SELECT total_changes()').pluck().get();
  const before = queued();
  lone.hear(event);
  expect(queued()).toBeGreaterThan(before);

  storeEvents(fleet.gatherer, 'shop', [{ ...event, site: 'shop', path: '/', until: event.until * 2 }]);
  await fleet.exchange();
  await site.run(1);
  expect(guard.policy.refusalOf(STRANGER, page(0))?.siege).toBe(true);
  expect(guard.policy.refusalOf(STRANGER, '/about')).toBeUndefined();
  await site.run(300);
  expect(guard.policy.refusalOf(STRANGER, page(0))).toBeUndefined();
  expect(networkPage(fleet.gatherer).sieges).toEqual([]);
});

test('the config forces a siege on or off for a path', async () => {
  const site = await openSite('[siege]\nalways = /git\nnever = /wiki /git/docs');
  await site.run(10, crawl(20, page));
  expect(['/git/x', '/git/docs/x', page(0)].map(site.refuses)).toEqual([true, false, false]);
  expect(site.web.sieges.count).toBe(0);
});

test('scan shows a siege, and none for an allowed crowd', async () => {
  const sandbox = new Sandbox();
  try {
    const node = new Node(sandbox, 'scan').configure('');
    const file = join(sandbox.dir, 'access.log');
    const start = Date.UTC(2026, 2, 2);
    const lines = times(200, (_, n) => [
      line(fresh(), loop(n), { at: start + n * 50 }),
      line(`10.0.0.${n}`, `/shop/a/b/a/b/${n}`, { at: start + n * 50 }),
    ]);
    writeFileSync(file, `${lines.join('\n')}\n`);
    const { sieges } = await node.json('scan', file);
    expect(sieges).toMatchObject([{ pattern: 'loop', path: '/wiki/a' }]);
    expect(sieges[0].since - start).toBeLessThan(15_000);
  } finally {
    await sandbox.close();
  }
});
