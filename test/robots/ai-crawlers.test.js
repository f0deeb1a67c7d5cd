import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { parseConfig } from '@bad-ips/core/config/load';
import { AI_CRAWLERS } from '@bad-ips/core/protocol/ai-crawlers';
import { generateKeys } from '@bad-ips/core/protocol/signing';
import { DAY, HOUR } from '@bad-ips/core/text/duration';
import { expect, onTestFinished, test } from 'vitest';
import { refreshAiCrawlers } from '../../apps/gatherer/dist/networks/ai-crawlers.js';
import { serveGuard } from '../../apps/hunter/dist/guard/endpoint.js';
import { FleetList } from '../../apps/hunter/dist/guard/fleet-list.js';
import { createGuard } from '../../packages/guard/dist/index.js';
import { subscribedFleet } from '../lists/subscribed-fleet.js';
import { freePort } from '../support/processes.js';
import { testSandbox } from '../support/sandbox.js';
import { BROWSER } from './site.js';

const { Registry } = createRequire(new URL('../../apps/hunter/package.json', import.meta.url))('prom-client');

const CLOUD = '198.18.0.0/24';
const [OWN, OWN_IPV6, NEIGHBOUR, ELSEWHERE] = ['198.18.0.5', '2001:db8:a::5', '198.18.0.99', '198.18.7.7'];
const RANGES = JSON.stringify({ prefixes: [{ ipv4Prefix: '198.18.0.0/28' }, { ipv6Prefix: '2001:db8:a::/64' }] });
const SETTINGS = [...new Set(AI_CRAWLERS.flatMap(({ ranges }) => ranges ?? []))];
const named = (name) => `Mozilla/5.0 (KHTML, like Gecko); compatible; ${name}/1.1; +https://example.org/bot`;

async function listening(answer) {
  const server = createServer(answer);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

/** One server on loopback stands for every owner. Only ChatGPT-User's list holds `OWN`. */
async function fleetWith(rules, urls = {}) {
  const owner = { asked: [], body: RANGES };
  const origin = await listening(({ url }, response) => {
    owner.asked.push(url.slice(1));
    response.end(url === '/chatgpt_user_url' ? owner.body : '198.18.200.0/28');
  });
  const lines = SETTINGS.map((key) => `${key} = ${urls[key] ?? `${origin}/${key}`}\n`).join('');
  const fleet = await subscribedFleet(`[ai_crawlers]\n${lines}${rules}\n`);
  const guardWith = (own) => new FleetList(parseConfig(own), fleet.host.state.mirror.entries, fleet.host.desired);
  return Object.assign(fleet, {
    owner,
    guardWith,
    // It knows the rules from the feed alone.
    guard: guardWith(''),
    async update(config = fleet.config) {
      await refreshAiCrawlers({ ...fleet.gatherer, config }, fleet.client).finally(() => fleet.exchange());
    },
    async put(entry) {
      fleet.gatherer.feed.put({ reason: 'it crawled', until: fleet.now + 30 * DAY, ...entry });
      await fleet.exchange();
    },
    blockCloud: () => fleet.put({ kind: 'network', key: CLOUD, prefixes: [CLOUD, '2001:db8::/32'], drop: false }),
    verdict(address, agent, url = '/news', list = fleet.guard) {
      const refusal = list.policy.refusalOf(address, url, agent);
      if (!refusal) return 'pass';
      if (!refusal.network) return 'address';
      return refusal.network.crawler ? 'name' : 'network';
    },
  });
}

test('without a rule nothing is fetched or sent, and an AI crawler is like anyone', async () => {
  const fleet = await fleetWith('');
  await fleet.update();
  expect([fleet.owner.asked, fleet.published]).toEqual([[], []]);
  await fleet.blockCloud();
  expect([OWN, ELSEWHERE].map((ip) => fleet.verdict(ip, named('ChatGPT-User')))).toEqual(['network', 'pass']);
});

test("allow lets a verified name out of a network's block, and nobody else out of anything", async () => {
  const fleet = await fleetWith('user = allow');
  const allowedBefore = fleet.host.desired.allowList.prefixes;
  await fleet.blockCloud();
  await fleet.update();
  const agent = named('ChatGPT-User');
  expect([OWN, OWN_IPV6, NEIGHBOUR].map((ip) => fleet.verdict(ip, agent))).toEqual(['pass', 'pass', 'network']);
  for (const other of [BROWSER, named('GPTBot'), named('Claude-User'), named('DuckAssistBot')])
    expect(fleet.verdict(OWN, other), other).toBe('network');
  fleet.host.desired.rebuild();
  expect(fleet.host.desired.allowList.prefixes).toEqual(allowedBefore);
  await fleet.put({ kind: 'block', key: OWN, origin: 'operator', service: 'web', confidence: 100, flagged: false });
  expect(fleet.verdict(OWN, agent)).toBe('address');
});

test('refuse and challenge go by the name, need no ranges, and end with their rule', async () => {
  const fleet = await fleetWith('training = refuse\nsearch = challenge');
  await fleet.update();
  expect(fleet.owner.asked).toEqual([]);
  for (const [agent, verdict] of [
    [named('GPTBot'), 'name'],
    ['ccbot', 'name'],
    ['meta-externalagent/1.1 (+https://example.org/crawler)', 'name'],
    [named('Claude-SearchBot'), 'network'],
    [named('Claude-User'), 'pass'],
    [named('NotGPTBot'), 'pass'],
    ['Reader/2 (+https://example.org/gptbot; claudebot@example.org)', 'pass'],
    [`${'x '.repeat(256)}GPTBot`, 'pass'],
    [BROWSER, 'pass'],
  ]) {
    expect(fleet.verdict(ELSEWHERE, agent), agent).toBe(verdict);
    expect(fleet.verdict(ELSEWHERE, agent, '/robots.txt'), agent).toBe('pass');
  }
  await fleet.update(parseConfig(''));
  expect(fleet.verdict(ELSEWHERE, named('GPTBot'))).toBe('pass');
});

test('a rule softens no other refusal, and yields to the allow list and to a pause', async () => {
  const fleet = await fleetWith('training = refuse\nsearch = challenge');
  await fleet.update();
  await fleet.blockCloud();
  expect(fleet.verdict(OWN, named('GPTBot'))).toBe('name');
  await fleet.put({ kind: 'agent', key: 'p', name: 'perplexitybot', asn: null, prefixes: ['198.18.7.0/24'] });
  expect(fleet.verdict(ELSEWHERE, named('PerplexityBot'))).toBe('name');
  await fleet.put({ kind: 'allow', key: ELSEWHERE, prefixes: [ELSEWHERE] });
  expect(fleet.verdict(ELSEWHERE, named('GPTBot'))).toBe('pass');
  await fleet.put({ kind: 'pause', key: '' });
  expect(fleet.verdict(OWN, named('GPTBot'))).toBe('pass');
});

test("a hunter takes the fleet's rules, unless it has its own", async () => {
  const fleet = await fleetWith('training = refuse\nsearch = refuse');
  await fleet.update();
  const list = fleet.guardWith('[ai_crawlers]\nsearch = challenge\n');
  const verdicts = ['GPTBot', 'OAI-SearchBot'].map((name) => fleet.verdict(ELSEWHERE, named(name), '/', list));
  expect(verdicts).toEqual(['name', 'network']);
  expect(() => parseConfig('[ai_crawlers]\nuser = block\n')).toThrow('one of allow, challenge, refuse');
});

test('ranges are fetched daily, and the last good copy outlives bad ones by a week', async () => {
  const fleet = await fleetWith('user = allow');
  await fleet.blockCloud();
  await fleet.update();
  fleet.now += 2 * HOUR;
  await fleet.update();
  expect(fleet.owner.asked).toEqual(['chatgpt_user_url', 'claude_url', 'perplexity_user_url', 'mistralai_user_url']);
  const many = Array.from({ length: 5001 }, (_, i) => `198.19.${i >> 8}.${i & 255}`).join('\n');
  for (const [body, error, days, verdict] of [
    ['<html>', 'not a list of ranges', 1, 'pass'],
    ['198.0.0.0/8', 'too wide', 1, 'pass'],
    [many, 'more than 5000', 1, 'pass'],
    ['{}', 'no range', 4, 'network'],
  ]) {
    fleet.owner.body = body;
    fleet.now += days * DAY;
    await expect(fleet.update()).rejects.toThrow(error);
    expect(fleet.verdict(OWN, named('ChatGPT-User')), error).toBe(verdict);
  }
});

test("the hunter's /check and the middleware agree, with ranges from a file", async () => {
  const file = join(testSandbox().dir, 'ranges.json');
  writeFileSync(file, RANGES);
  const fleet = await fleetWith('training = refuse\nsearch = challenge\nuser = allow', {
    claude_url: `file://${file}`,
  });
  await fleet.blockCloud();
  await fleet.update();
  const listen = { host: '127.0.0.1', port: await freePort() };
  const { config, log, guard: list } = fleet;
  const endpoint = await serveGuard({
    keys: generateKeys(),
    used() {},
    listen,
    list,
    config,
    log,
    registry: new Registry(),
  });
  onTestFinished(() => endpoint.stop());
  const url = `http://127.0.0.1:${listen.port}`;
  const guard = createGuard({ url, log() {} });
  onTestFinished(() => guard.close());
  await guard.ready;
  const site = await listening((request, response) => guard.middleware(request, response, () => response.end()));

  for (const [address, name, path, passes, text = ''] of [
    [OWN, 'Claude-User', '/news', true],
    [NEIGHBOUR, 'Claude-User', '/news', false],
    [ELSEWHERE, 'Claude-SearchBot', '/news', false],
    [ELSEWHERE, 'ClaudeBot', '/news', false, 'this site refuses AI crawlers that gather training data'],
    [ELSEWHERE, 'ClaudeBot', '/robots.txt', true],
  ]) {
    const headers = { 'x-forwarded-for': address, 'x-forwarded-uri': path, 'user-agent': named(name) };
    for (const target of [`${url}/check`, site + path]) {
      const response = await fetch(target, { headers });
      expect(response.ok, `${name} from ${address} at ${target}`).toBe(passes);
      expect(await response.text()).toContain(text);
    }
  }
});
