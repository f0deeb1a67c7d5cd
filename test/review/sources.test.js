import { OutsideClient } from '@bad-ips/core/platform/outside-client';
import { describe, expect, test } from 'vitest';
import { INSTRUCTIONS, OPINION_JSON_SCHEMA } from '../../apps/gatherer/dist/intel/ai/prompt.js';
import { summarise } from '../../apps/gatherer/dist/intel/ai/summary.js';
import { investigate } from '../../apps/gatherer/dist/review/jobs/investigate.js';
import { parseConfig } from '../../packages/core/dist/config/load.js';
import { claudeReply, opinion } from './claude-replies.js';
import { fakeService } from './fake-service.js';

const ip = '203.0.113.7';
const KEY = 'made-up-key';
const ok = (body) => [200, body];
const keyed =
  (name, section = 'ai_analysis') =>
  (url) =>
    `[${section}]\n${name}_key = ${KEY}\n${name}_url = ${url}`;
const local = (path) => (url) => `[ai_analysis]\nai_model = local\nlocal_model = m\nlocal_url = ${url}${path}`;
const indicator = (ioc) => ok({ query_status: 'ok', data: [{ ioc, confidence_level: 75 }] });

const CONTRACTS = {
  abuseipdb: {
    settings: keyed('abuseipdb'),
    sent: { url: `/check?ipAddress=${ip}&maxAgeInDays=30`, headers: { key: KEY, accept: 'application/json' } },
    hit: [ok({ data: { abuseConfidenceScore: 97, totalReports: 41 } }), { score: 97 }],
    nothing: [ok({ data: { abuseConfidenceScore: 0, totalReports: 0, lastReportedAt: null } })],
  },
  shodan: {
    settings: keyed('shodan'),
    sent: { url: `/shodan/host/${ip}?key=${KEY}` },
    hit: [ok({ ip_str: ip, ports: [22], tags: ['scanner'] }), { score: 60 }],
    nothing: [[404, { error: 'No information available for that IP.' }]],
  },
  internetdb: {
    settings: (url) => `[ai_analysis]\ninternetdb = 1\ninternetdb_url = ${url}`,
    sent: { url: `/${ip}` },
    hit: [ok({ ip, ports: [22], tags: [], vulns: ['CVE-2019-6110'] }), { score: 10 }],
    nothing: [[404, { detail: 'No information available' }]],
  },
  censys: {
    settings: keyed('censys'),
    sent: { url: `/v3/global/asset/host/${ip}`, headers: { authorization: `Bearer ${KEY}` } },
    hit: [
      ok({ result: { resource: { services: [{ port: 22 }], reputation: { score_level: 'high_risk' } } } }),
      { score: 80 },
    ],
    nothing: [[404, { title: 'Not Found', status: 404 }], ok({ result: { resource: { ip } } })],
  },
  threatfox: {
    settings: keyed('threatfox'),
    sent: { headers: { 'auth-key': KEY }, body: JSON.stringify({ query: 'search_ioc', search_term: ip }) },
    hit: [indicator(`${ip}:443`), { score: 75 }],
    nothing: [ok({ query_status: 'no_result', data: 'Your search did not yield any results' }), indicator(`${ip}0:80`)],
  },
  otx: {
    settings: keyed('otx'),
    sent: { url: `/indicators/IPv4/${ip}/general`, headers: { 'x-otx-api-key': KEY } },
    hit: [ok({ validation: [], pulse_info: { count: 2 } }), { score: 30 }],
    nothing: [ok({ pulse_info: { count: 0, pulses: [] } })],
  },
  ipapi: {
    settings: keyed('ipapi', 'bad_asn'),
    sent: { body: JSON.stringify({ q: ip, key: KEY }) },
    hit: [ok({ ip, asn: { asn: 64500 } }), { asn: 64500 }],
    nothing: [ok({ ip })],
  },
  ipinfo: {
    settings: keyed('ipinfo', 'bad_asn'),
    sent: { url: `/${ip}/json`, headers: { authorization: `Bearer ${KEY}` } },
    hit: [ok({ ip, org: 'AS64500 Example Hosting' }), { asn: 64500 }],
    nothing: [ok({ ip, bogon: true })],
  },
  ipquery: {
    settings: (url) => `[bad_asn]\nlookups = ipquery\nipquery_url = ${url}`,
    sent: { url: `/${ip}` },
    hit: [ok({ ip, isp: { asn: 'AS64500' } }), { asn: 64500 }],
    nothing: [ok({ ip, isp: { asn: 'AS0' } })],
  },
  webscout: {
    settings: keyed('webscout', 'bad_asn'),
    sent: { url: `/query/ip/${ip}?apikey=${KEY}` },
    hit: [ok({ status: 'success', data: { as: { as_number: 64500 } } }), { asn: 64500 }],
    nothing: [ok({ status: 'success', data: { as: null } })],
  },
  claude: {
    source: 'ai',
    settings: keyed('anthropic'),
    sent: {
      url: '/v1/messages',
      headers: { authorization: `Bearer ${KEY}` },
      body: expect.stringContaining('json_schema'),
    },
    hit: [claudeReply(opinion('malicious')), { score: 100, tokens: { input: 120, output: 9 } }],
    unusable: [
      claudeReply(opinion('malicious'), 'refusal'),
      claudeReply('{"ver', 'max_tokens'),
      claudeReply(opinion('allow')),
    ],
  },
  ollama: {
    source: 'ai',
    settings: local(''),
    sent: { url: '/api/chat', body: expect.stringContaining('"stream":false') },
    hit: [ok({ message: { content: opinion('likely_clean') }, done_reason: 'stop' }), { score: 0 }],
    unusable: [ok({ message: { content: opinion('malicious') }, done_reason: 'length' }), [404, { error: 'no model' }]],
  },
  'an OpenAI-compatible server': {
    source: 'ai',
    settings: local('/v1'),
    sent: { url: '/v1/chat/completions' },
    hit: [ok({ choices: [{ message: { content: opinion('suspicious') }, finish_reason: 'stop' }] }), { score: 50 }],
    unusable: [ok({ choices: [] })],
  },
};

describe.each(Object.entries(CONTRACTS))(
  '%s',
  (name, { source = name, settings, sent, hit, nothing = [], unusable = [] }) => {
    async function ask(reply, overrides = {}) {
      const service = await fakeService(() => reply);
      const parsed = parseConfig(settings(service.url));
      const config = { ...parsed, ai_analysis: { ...parsed.ai_analysis, ...overrides } };
      const client = new OutsideClient(config);
      const answers = await investigate({ ip, summary: '{}', grants: [{ source, delay: 0 }] }, config, client);
      await client.stop();
      return { ...answers[source], request: service.requests[0] };
    }

    test('tells a hit from nothing known', async () => {
      expect(await ask(hit[0])).toMatchObject({ status: 'hit', ...hit[1], request: sent });
      for (const reply of nothing) expect(await ask(reply)).toMatchObject({ status: 'nothing_known' });
    });

    test('takes no failure for an answer, and never repeats the key', async () => {
      const echo = { error: `bad key ${KEY}` };
      for (const reply of [
        [401, echo],
        [403, echo],
        [529, echo],
        [502, '<html>'],
        ok('<html>'),
        ok(echo),
        ...unusable,
      ]) {
        const { status, detail } = await ask(reply);
        expect(status).toBe('failed');
        expect(detail).not.toContain(KEY);
      }
      expect(await ask([429, echo, { 'retry-after': '600' }])).toMatchObject({ status: 'failed', backOff: 600_000 });
      expect(await ask(undefined, { source_timeout: 50, ai_timeout: 50 })).toMatchObject({
        detail: 'no answer in time',
      });
    });
  },
);

async function askOnce(source, settings, answer) {
  const service = await fakeService(answer);
  const config = parseConfig(settings(service.url));
  const client = new OutsideClient(config);
  const answers = await investigate({ ip, summary: '{}', grants: [{ source, delay: 0 }] }, config, client);
  await client.stop();
  return { ...answers[source], requests: service.requests };
}

describe('Claude', () => {
  const ask = (answer) => askOnce('ai', keyed('anthropic'), answer);
  const apiError = (status, message) => [status, { type: 'error', error: { type: 'invalid_request_error', message } }];

  test('is asked for low effort and an explanation, and its verdict may have any letter case', async () => {
    const { requests, ...answer } = await ask(() => claudeReply(opinion('Likely_Clean')));
    expect(answer).toMatchObject({ status: 'hit', score: 0, detail: 'likely_clean: It looks that way.' });
    expect(JSON.parse(requests[0].body).output_config).toMatchObject({
      effort: 'low',
      format: { schema: { required: ['explanation', 'verdict'] } },
    });
    expect(requests[0].body).not.toMatch(/reasoning/i);
  });

  test('a model that has no effort setting still answers', async () => {
    const refusal = apiError(400, 'This model does not support the effort parameter.');
    const answer = await ask(({ body }) => (body.includes('"effort"') ? refusal : claudeReply(opinion('malicious'))));
    expect(answer).toMatchObject({ status: 'hit', score: 100 });
  });

  test("a refusal's category is given", async () => {
    const answer = await ask(() => claudeReply('', 'refusal', { type: 'refusal', category: 'cyber' }));
    expect(answer).toMatchObject({ status: 'failed', detail: expect.stringMatching(/refusal.*cyber/) });
  });

  test("an error's message is given as short plain text, without the key", async () => {
    const { detail, requests } = await ask(() => apiError(400, `No credit\n for ${KEY}. ${KEY.repeat(500)}`));
    expect(detail).toMatch(/^HTTP 400: No credit\\u\{a\} for \[key\]/);
    expect(detail).not.toContain('made');
    expect(detail.length).toBeLessThan(400);
    expect(requests).toHaveLength(1);
  });
});

test("a question to the AI fits the day's stated tokens, however long the names in it", () => {
  const evidence = Array.from({ length: 200 }, (_, at) => ({ at, hunter: 'a', rule: `${at}${'é'.repeat(200)}` }));
  const summary = summarise({ now: 200, evidence, earlierBlocks: 0 }, { confidence: 50, factors: [] });
  expect(Buffer.byteLength(INSTRUCTIONS + JSON.stringify(OPINION_JSON_SCHEMA) + summary)).toBeLessThan(9000);
  expect(JSON.parse(summary).events.at(-1).rule).toMatch(/^199/);
});

describe('Censys', () => {
  const host = (...protocols) =>
    ok({ result: { resource: { services: protocols.map((protocol) => ({ protocol })) } } });

  test("scores what a free key gives, and does not call a paid plan's missing fields clean", async () => {
    const ask = (...protocols) => askOnce('censys', keyed('censys'), () => host(...protocols));
    expect(await ask('SSH', 'HTTP')).toMatchObject({ score: 0, detail: '2 services' });
    expect(await ask('SSH', 'TELNET', 'TELNET', 'SOCKS')).toMatchObject({
      score: 40,
      detail: '4 services, exposes SOCKS and TELNET',
    });
  });

  test('is told the organization', async () => {
    const settings = (url) => `${keyed('censys')(url)}\ncensys_organization_id = 12-ab`;
    const { requests } = await askOnce('censys', settings, () => host());
    expect(requests[0].url).toBe(`/v3/global/asset/host/${ip}?organization_id=12-ab`);
  });
});
