import { parseConfig } from '@bad-ips/core/config/load';
import { NOTHING_BLOCKED } from '@bad-ips/core/protocol/lists';
import { DAY, HOUR } from '@bad-ips/core/text/duration';
import { expect, test } from 'vitest';
import { checkGathererConfig } from '../../apps/gatherer/dist/check.js';
import { allow, block, unblock } from '../../apps/gatherer/dist/orders/orders.js';
import { gathererStatus } from '../../apps/gatherer/dist/reports/status.js';
import { askSources, describeAddress } from '../../apps/gatherer/dist/review/analyze.js';
import { hunterStatus, listBlocks } from '../../apps/hunter/dist/operator/status.js';
import { Policy } from '../../packages/guard/dist/policy.js';
import { fakeService } from '../review/fake-service.js';
import { subscribedFleet } from './subscribed-fleet.js';

const LISTED = '203.0.113.7';
const OPERATOR = { actor: 'test' };
const hosts = (count) => Array.from({ length: count }, (_, i) => `2001:db8:a:${(i + 1).toString(16)}::1`).join('\n');

async function serving(body, { name = 'mine', more = '' } = {}) {
  const service = await fakeService(() => [200, body]);
  const fleet = await subscribedFleet(`[list:${name}]\nurl = ${service.url}/list\n${more}`);
  await fleet.refresh();
  return { service, fleet };
}

const drop = (records) =>
  `{"cidr":"203.0.113.0/25","sblid":"SBL1","rir":"arin"}\n{"type":"metadata","timestamp":1,"records":${records}}\n`;

test.each([
  ['spamhaus-drop', drop(1), 'block'],
  ['firehol-level1', '#\n# firehol_level1\n0.0.0.0/8\n10.0.0.0/8\n203.0.113.0/25\n224.0.0.0/3\n', 'block'],
  ['blocklist-de', `${LISTED}\r\n`, 'block'],
  ['ipsum', `# IP\tnumber of lists\n${LISTED}\t9\n`, 'block'],
  ['tor-exits', `${LISTED}\n`, 'score'],
])('%s is read in its own format', async (name, body, action) => {
  const { fleet } = await serving(body, { name });
  expect(gathererStatus(fleet.gatherer).lists).toMatchObject([{ name, action, on: true, entries: 1 }]);
  expect(await fleet.inFirewall()).toBe(action === 'block' ? 1 : 0);
});

test('a list blocks, is named by why, stays out of list, and is lifted with its section', async () => {
  const { fleet, service } = await serving(`${LISTED}\n198.51.100.0/24 ; a comment\n2001:DB8:a:1::9\n`);
  for (const address of [LISTED, '198.51.100.9', '2001:db8:a:1::5']) {
    for (const why of fleet.whys(address))
      expect(why).toMatchObject({ blocked: true, by: [{ list: 'mine', enforcedBy: 'firewall' }] });
    const refusal = fleet.guard.policy.refusalOf(address, '/');
    expect([refusal.list, refusal.network]).toEqual([{ name: 'mine', action: 'block' }, undefined]);
  }
  expect(await fleet.inFirewall()).toBe(3);
  expect(listBlocks(fleet.config, fleet.host.state)).toEqual([]);
  expect(hunterStatus(fleet.config, fleet.host.state).lists).toMatchObject([
    { name: 'mine', action: 'block', entries: 3 },
  ]);
  await fleet.refresh(HOUR / 2);
  expect(service.requests).toHaveLength(1);

  expect(unblock(fleet.gatherer, LISTED, OPERATOR).lists).toEqual(['mine']);
  await fleet.exchange();
  expect(await fleet.inFirewall()).toBe(3);
  block(fleet.gatherer, LISTED, OPERATOR);
  await fleet.unsubscribe();
  expect(await fleet.inFirewall()).toBe(1);
  expect(fleet.guard.policy.refusalOf('198.51.100.9', '/')).toBeUndefined();
});

test('the allow list wins, and cuts holes', async () => {
  const { fleet } = await serving(`${LISTED}\n198.51.100.0/30\n`);
  for (const address of [LISTED, '198.51.100.1']) {
    allow(fleet.gatherer, address, OPERATOR);
    await fleet.exchange();
    expect(fleet.whys(address).map(({ blocked }) => blocked)).toEqual([false, false]);
    expect(fleet.guard.policy.refusalOf(address, '/')).toBeUndefined();
  }
  expect(await fleet.inFirewall()).toBe(2);
});

test('special-purpose and absurdly wide entries are left out, whatever protect_private_ranges says', async () => {
  const bad = '0.0.0.0/0 8.0.0.0/8 10.1.2.3 100.64.0.0/10 192.0.0.0/10 ::/0 2000::/3 fd00::1 ::ffff:127.0.0.1 $(id)';
  const more = '[global]\nprotect_private_ranges = 0';
  const { fleet } = await serving([LISTED, ...bad.split(' ')].join('\n'), { more });
  expect(fleet.published.flatMap(({ prefixes }) => prefixes)).toEqual([LISTED]);
  expect(gathererStatus(fleet.gatherer).lists).toMatchObject([{ entries: 1, leftOut: 10 }]);
});

test.each([
  [[429, '', { 'retry-after': '60' }], 'HTTP 429'],
  [[200, `<html>\n${LISTED}\n</html>`], 'a web page'],
  [[200, ''], 'no address'],
  [[200, drop(2)], 'cut off'],
  [[200, hosts(20)], 'shrank'],
  [[200, `${hosts(200)}\n44.0.0.0/10`], 'grew'],
  [[200, `${LISTED}\n${'\x1b[2J; rm -rf /\n'.repeat(50)}`], 'not addresses'],
])('a broken download keeps the last good copy: %#', async (answer, error) => {
  const { fleet, service } = await serving(hosts(200));
  service.answer = () => answer;
  await fleet.refresh(2 * HOUR);
  await fleet.refresh(HOUR / 2);
  expect(service.requests).toHaveLength(2);
  expect(gathererStatus(fleet.gatherer).lists[0].detail).toContain(error);
  expect(await fleet.inFirewall()).toBe(200);
});

test("another fleet's list may become empty", async () => {
  const { fleet, service } = await serving(hosts(3));
  service.answer = () => [200, NOTHING_BLOCKED];
  await fleet.refresh(2 * HOUR);
  expect(await fleet.inFirewall()).toBe(0);
});

test('a copy lapses after a week', async () => {
  const { fleet, service } = await serving(LISTED);
  service.answer = () => [500, ''];
  await fleet.refresh(5 * DAY);
  expect(fleet.whys(LISTED).map(({ blocked }) => blocked)).toEqual([true, true]);
  await fleet.refresh(2 * DAY);
  expect(fleet.whys(LISTED).map(({ blocked }) => blocked)).toEqual([false, false]);
  await expect.poll(fleet.inFirewall).toBe(0);
  expect(gathererStatus(fleet.gatherer).lists[0].detail).toContain('lapsed');
});

test('a list that hangs holds up no other, and no stop', async () => {
  const service = await fakeService(({ url }) => (url === '/good' ? [200, LISTED] : undefined));
  const fleet = await subscribedFleet(`[list:a]\nurl = ${service.url}/hang\n[list:b]\nurl = ${service.url}/good`);
  const [hanging, good] = fleet.subscribers.map((each) => each.round());
  await good;
  await fleet.exchange();
  expect(await fleet.inFirewall()).toBe(1);
  await fleet.client.stop();
  await hanging;
});

test('a large list travels in bounded parts, and a small change resends few', async () => {
  const { fleet, service } = await serving(hosts(5000));
  expect(Math.max(...fleet.published.map(({ prefixes }) => prefixes.length))).toBeLessThanOrEqual(2000);
  const sent = fleet.published.length;
  service.answer = () => [200, hosts(4999)];
  await fleet.refresh(2 * HOUR);
  expect(fleet.published).toHaveLength(sent + 1);
  expect(await fleet.inFirewall()).toBe(4999);
  service.answer = () => [200, hosts(3000)];
  await fleet.refresh(2 * HOUR);
  expect(await fleet.inFirewall()).toBe(3000);
  fleet.host.desired.rebuild();
  expect(await fleet.inFirewall()).toBe(3000);
});

test('lists leave half of the firewall to other blocks', async () => {
  const { fleet } = await serving(hosts(50), { more: '[hunter]\nmax_firewall_entries = 20' });
  expect(await fleet.inFirewall()).toBe(10);
  expect(hunterStatus(fleet.config, fleet.host.state).listsFit).toBe(false);
});

test('a challenge is refused as a network is, by the guard alone, which can tell the cause', async () => {
  const { fleet } = await serving(LISTED, { more: 'action = challenge\n[guard]\nlogin_url = /login' });
  expect(await fleet.inFirewall()).toBe(0);
  for (const policy of [fleet.guard.policy, new Policy(fleet.guard.since(''))]) {
    expect(policy.refusalOf(LISTED, '/')).toMatchObject({ network: { key: 'mine' }, list: { action: 'challenge' } });
    expect(policy.refusalOf(LISTED, '/login')).toBeUndefined();
  }
  for (const why of fleet.whys(LISTED)) expect(why).toMatchObject({ blocked: true, by: [{ enforcedBy: 'guard' }] });
  block(fleet.gatherer, LISTED, OPERATOR);
  await fleet.exchange();
  expect(fleet.guard.policy.refusalOf(LISTED, '/').list).toBeUndefined();
});

test('score lists add their points once, and stay on the gatherer', async () => {
  const { url } = await fakeService(() => [200, '203.0.113.0/28']);
  const section = (name, points) => `[list:${name}]\nurl = ${url}\naction = score\npoints = ${points}\n`;
  const fleet = await subscribedFleet(section('a', 10) + section('b', 25));
  await askSources(fleet.gatherer, LISTED);
  const [listed, other] = [LISTED, '203.0.113.77'].map((ip) => describeAddress(fleet.gatherer, ip));
  expect(listed.confidence - other.confidence).toBe(25);
  expect(listed.factors.find(({ name }) => name === 'listed').detail).toMatch(/lists (a, b|b, a)\./);
  await fleet.refresh();
  expect(fleet.published).toEqual([]);
});

test.each([
  ['[list:unheard-of]', 'needs a url'],
  ['[list:home]\ncountries = NL\naction = exempt', 'needs the service'],
  ['[list:a/b]\nurl = file:///list', 'needs a name'],
  ['[list:spamhaus-drop]\nrefresh = 5m', 'needs a refresh'],
  [Array.from({ length: 33 }, (_, i) => `[list:l${i}]\nurl = file:///list\n`).join(''), 'one too many'],
])('a section that cannot work is refused: %#', (text, error) => {
  expect(() => checkGathererConfig(parseConfig(text))).toThrow(error);
});
