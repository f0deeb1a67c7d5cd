import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isWithin } from '@bad-ips/core/net/target';
import { expect, test } from 'vitest';
import { ClockedFleet, OFFLINE } from '../support/clocked-fleet.js';
import { badIps } from '../support/processes.js';
import { testSandbox } from '../support/sandbox.js';
import { BROWSER } from './site.js';

const START = Date.UTC(2026, 2, 3);
const SUBNET = '198.18.0.0/24';
const ROBOTS_TXT = 'User-agent: *\nDisallow: /search\n\nUser-agent: GuestBot\nDisallow:\n';
const named = (name) => `Mozilla/5.0 (compatible; ${name}/1.0; +https://example.org/about)`;
const loop = (i) => `/a/b/a/b/${i}`;

/** `count` requests from 250 addresses in turn, `gap` seconds apart. Each option is a value, or a function of the turn. */
function requests(count, gap, options = {}) {
  const defaults = {
    host: (i) => (i % 250) + 1,
    url: (i) => `/news/${i}`,
    agent: named('ExampleBot'),
    status: 200,
    from: 0,
  };
  return Array.from({ length: count }, (_, i) => {
    const { host, url, agent, status, from } = Object.fromEntries(
      Object.entries({ ...defaults, ...options }).map(([key, each]) => [
        key,
        typeof each === 'function' ? each(i) : each,
      ]),
    );
    const at = START + Math.floor(from + i * gap) * 1000;
    const [, day, month, year, time] = new Date(at).toUTCString().split(' ');
    const text = `198.18.0.${host} - - [${day}/${month}/${year}:${time} +0000] "GET ${url} HTTP/1.1" ${status} 512 "-" "${agent}"`;
    return { at, source: 'access.log', text };
  });
}

function setUp() {
  const { dir } = testSandbox();
  const settings = `[robots]\ntrap_paths = /hidden/\nrobots_txt = ${join(dir, 'robots.txt')}\n`;
  writeFileSync(join(dir, 'robots.txt'), ROBOTS_TXT);
  writeFileSync(join(dir, 'conf'), OFFLINE + settings);
  return { conf: join(dir, 'conf'), settings };
}

const outcome = (networks, crawlers) => ({
  blocks: (host) => networks.some((prefix) => isWithin(prefix, `198.18.0.${host}`)),
  crawlers: crawlers.map(({ name, prefixes }) => `${name} ${prefixes}`),
});

async function byScan(lines) {
  const input = lines.map(({ text }) => `${text}\n`).join('');
  const { stdout } = await badIps(['--config', setUp().conf, 'scan', '--format', 'json', '-'], { input });
  const { networks, crawlers } = JSON.parse(stdout);
  return outcome(
    networks.filter(({ blocked }) => blocked).map(({ prefix }) => prefix),
    crawlers,
  );
}

/** The hunter reads `atOnce` lines at a time. */
async function live(lines, atOnce = 10, backlog = undefined) {
  const fleet = await ClockedFleet.open(setUp().settings);
  const { tracker } = await fleet.hunter('web');
  for (let i = 0; i < lines.length; i += atOnce) {
    const some = lines.slice(i, i + atOnce);
    fleet.now = some.at(-1).at;
    tracker.take({ source: 'access.log', lines: some.map(({ text }) => text), skipped: 0, position: '0', backlog });
    await fleet.exchange();
  }
  const { entries } = fleet.gatherer;
  const result = outcome(
    entries.list('network').flatMap(({ prefixes }) => prefixes),
    entries.list('agent'),
  );
  await fleet.close();
  return result;
}

const REFUSED = [`examplebot ${SUBNET}`];

test.each([
  ['a modest crawler', requests(600, 2), false, []],
  ['a modest crawler that only gives a contact', requests(600, 2, { agent: 'Survey/2 (ann@example.org)' }), false, []],
  ['a crawler that robots.txt lets in', requests(99, 9, { url: '/search', agent: named('GuestBot') }), false, []],
  ['previews from many servers at once', requests(500, 0.02, { agent: named('Mastodon') }), false, []],
  ['scanners that find nothing', requests(250, 9, { agent: BROWSER, status: (i) => (i % 2 ? 404 : 301) }), false, []],
  ['forbidden paths', requests(60, 9, { url: '/search' }), false, REFUSED],
  ['trap URLs', requests(15, 9, { url: '/hidden/1' }), false, REFUSED],
  ['loops', requests(60, 9, { url: loop }), false, REFUSED],
  ['an immodest pace', requests(500, 0.1), false, REFUSED],
  ['an immodest pace from one address', requests(500, 0.1, { host: 1 }), false, REFUSED],
  ['a crawl as a feed reader', requests(500, 0.1, { host: 1, agent: named('Feeds') }), false, [`feeds ${SUBNET}`]],
  ['a name for each request', requests(400, 9, { agent: (i) => named(`Bot${i}`) }), true, []],
  ['fifty names in turn', requests(400, 9, { agent: (i) => named(`Bot${i % 50}`) }), true, []],
  ['a fake search engine', requests(250, 9, { agent: named('Googlebot') }), true, []],
])('scan and a live fleet answer %s alike', async (_, lines, blocked, crawlers) => {
  for (const result of [await byScan(lines), await live(lines)]) {
    expect({ blocked: result.blocks(254), crawlers: result.crawlers }).toEqual({ blocked, crawlers });
  }
});

test("a backlog does not make a crawler's pace immodest", async () => {
  expect((await live(requests(900, 2), 900, { since: START })).crawlers).toEqual([]);
});

test("a declared crawler is left out of the block that its neighbours' crawl brings", async () => {
  const lines = [
    ...requests(120, 2),
    ...requests(1, 0, { host: 121, url: '/robots.txt', from: 250 }),
    ...requests(40, 2, { host: (i) => 200 + i, url: loop, agent: BROWSER, from: 300 }),
  ];
  for (const { blocks } of [await byScan(lines), await live(lines)]) {
    expect([1, 120, 121, 200, 254].map(blocks)).toEqual([false, false, false, true, true]);
  }
});

test('scan does not report a reader as blocked who came long before the block', async () => {
  const { blocks } = await byScan([
    ...requests(3, 1, { host: 9, url: '/style.css', agent: BROWSER }),
    ...requests(40, 2, { host: (i) => 200 + i, url: loop, agent: BROWSER, from: 30 * 86_400 }),
  ]);
  expect([9, 10].map(blocks)).toEqual([false, true]);
});
