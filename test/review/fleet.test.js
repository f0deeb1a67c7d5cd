import { generateKeyPairSync } from 'node:crypto';
import { QUEUE_PREFIX } from '@bad-ips/core/protocol/channels';
import { seal } from '@bad-ips/core/protocol/signing';
import { Queue } from 'bullmq';
import { Redis } from 'ioredis';
import { expect, test } from 'vitest';
import { RESULTS } from '../../apps/gatherer/dist/transport/review-queues.js';
import { Node, sshFailures, startFleet } from '../support/fleet.js';
import { until } from '../support/processes.js';
import { testSandbox } from '../support/sandbox.js';
import { claudeReply, opinion } from './claude-replies.js';
import { fakeService, LISTS_OFF } from './fake-service.js';

const CERTAIN = '203.0.113.7';
const DOUBTFUL = '203.0.113.8';
const ONLINE = `[global]\noffline = 0\n[robots]\nverify_by_dns = 0\n${LISTS_OFF}`;
/** Robots' downloads and look-ups go to a proxy that answers nothing. */
const sealedOff = async () => `[global]\nproxy_url = ${(await fakeService(() => [502, ''])).url}\n`;
const doubtfulLines = () => sshFailures(DOUBTFUL, 5, () => 'hunter2secret');

const abuseSettings = async ({ url }) =>
  `${ONLINE}${await sealedOff()}[ai_analysis]\nabuseipdb_key = made-up\nabuseipdb_url = ${url}\n`;
const REPORTED = [200, { data: { abuseConfidenceScore: 97, totalReports: 41 } }];

test('the AI sees no user name, and its tokens and failures are counted', async () => {
  const claude = await fakeService(() => claudeReply(opinion('malicious')));
  const abuse = await fakeService(() => [500, '']);
  const gathererConfig = `${await abuseSettings(abuse)}anthropic_key = made-up\nanthropic_url = ${claude.url}`;
  const { hunters, gatherer, gathererUrl } = await startFleet(testSandbox(), { hunters: ['alpha'], gathererConfig });
  hunters[0].log(doubtfulLines());
  const metrics = async () => (await fetch(`${gathererUrl}/metrics`)).text();
  await expect.poll(metrics).toMatch(/^bad_ips_ai_tokens_total\{direction="input"\} 120$/m);
  expect(await metrics()).toMatch(/^bad_ips_source_errors_total\{source="abuseipdb"\} 1$/m);
  expect(claude.requests).toHaveLength(1);
  expect(claude.requests[0].body).not.toContain('hunter2secret');
  expect(gatherer.daemon.stderr).not.toContain('made-up');
});

test('a source that says to wait is left alone, also by the next process', async () => {
  const abuse = await fakeService(() => [429, {}, { 'retry-after': '600' }]);
  const node = new Node(testSandbox(), 'alone').configure(await abuseSettings(abuse));
  await node.json('analyze', CERTAIN);
  const { sources } = await node.json('analyze', DOUBTFUL);
  expect(sources[0]).toMatchObject({ status: 'failed', detail: expect.stringMatching(/backing off after: HTTP 429/) });
  expect(abuse.requests).toHaveLength(1);
});

test('an answer is cached, and hides no new evidence', async () => {
  const abuse = await fakeService(() => [200, { data: { abuseConfidenceScore: 0, totalReports: 0 } }]);
  const { hunters, gatherer } = await startFleet(testSandbox(), {
    hunters: ['alpha'],
    gathererConfig: await abuseSettings(abuse),
  });
  expect(await gatherer.json('analyze', CERTAIN)).toMatchObject({ verdict: 'likely_clean' });
  hunters[0].log(sshFailures(CERTAIN, 5, () => 'root'));
  await hunters[0].untilFleetBlocks([CERTAIN]);
  await gatherer.json('analyze', CERTAIN);
  expect(abuse.requests).toHaveLength(1);
});

test("an operator's unblock counts in the next review", async () => {
  const { hunters, gatherer } = await startFleet(testSandbox(), { hunters: ['alpha'] });
  hunters[0].log(doubtfulLines());
  await hunters[0].untilFleetBlocks([DOUBTFUL]);
  await gatherer.command('unblock', DOUBTFUL);
  await hunters[0].untilFleetBlocks([]);
  hunters[0].log(doubtfulLines());
  const factors = async () => (await gatherer.json('analyze', DOUBTFUL)).factors.map(({ name }) => name);
  await expect.poll(factors).toEqual(expect.arrayContaining(['rate', 'false_positive']));
});

test('a forged result is refused, and a job outlives a wiped Redis', async () => {
  const sandbox = testSandbox();
  const abuse = await fakeService(() => REPORTED);
  const sources = await abuseSettings(abuse);
  const gathererConfig = `${sources}analysis_threads = 0\nmax_wait = 1h`;
  const { hunters, gatherer, redis } = await startFleet(sandbox, { hunters: ['alpha'], gathererConfig });
  const token = (await gatherer.command('enroll', 'spare', '--worker')).trim();
  hunters[0].log(doubtfulLines());
  const jobs = () => gatherer.query('gatherer', 'SELECT job FROM pending_reviews WHERE job IS NOT NULL');
  await expect.poll(jobs).toHaveLength(1);

  const connection = new Redis(redis.url);
  sandbox.defer(() => connection.disconnect());
  const answers = { abuseipdb: { status: 'nothing_known', detail: 'forged' } };
  const result = { id: JSON.parse(jobs()[0].job).id, target: DOUBTFUL, answers };
  const message = seal(generateKeyPairSync('ed25519').privateKey, 'result', result);
  await new Queue(RESULTS, { connection, prefix: QUEUE_PREFIX }).add('result', { sender: 'spare', message });
  await gatherer.daemon.waitFor(/refused a review result/);
  await connection.flushall();

  sandbox.start(new Node(sandbox, 'spare').configure(`${sources}worker_token = ${token}`).argv(['worker']));
  await hunters[0].untilFleetBlocks([DOUBTFUL]);
  expect((await gatherer.json('analyze', DOUBTFUL)).sources[0]).toMatchObject({ status: 'hit', score: 97 });
});

test("a killed worker's review goes to another, and a certain block waits for neither", async () => {
  const sandbox = testSandbox();
  const abuse = await fakeService(() => undefined);
  const sources = await abuseSettings(abuse);
  const gathererConfig = `${sources}analysis_threads = 0\nmax_wait = 1h\nabuseipdb_per_day = 1`;
  const { hunters, gatherer } = await startFleet(sandbox, { hunters: ['alpha'], gathererConfig });
  const token = (await gatherer.command('enroll', 'spare', '--worker')).trim();
  const node = new Node(sandbox, 'spare').configure(`${sources}worker_token = ${token}\nsource_timeout = 60`);
  const first = sandbox.start(node.argv(['worker']));
  hunters[0].log(sshFailures(CERTAIN, 5, () => 'root') + doubtfulLines());
  await hunters[0].untilFleetBlocks([CERTAIN]);
  await until('the first worker to ask', () => abuse.requests.length === 1);
  await first.stop('SIGKILL');
  abuse.answer = () => REPORTED;
  sandbox.start(node.argv(['worker']));
  await hunters[0].untilFleetBlocks([CERTAIN, DOUBTFUL], 60_000);
  expect(
    gatherer.query('gatherer', 'SELECT ai_verdict, reputation_sources FROM ip_analysis WHERE ip = ?', DOUBTFUL),
  ).toEqual([{ ai_verdict: 'malicious', reputation_sources: '{"abuseipdb":97}' }]);

  const { sources: answers } = await gatherer.json('analyze', '203.0.113.9');
  expect(answers[0]).toMatchObject({ name: 'abuseipdb', status: 'failed', detail: "today's budget is spent" });
});

test("other sources' answers count while the AI thinks, and its own counts when it comes", async () => {
  let release;
  const released = new Promise((resolve) => {
    release = resolve;
  });
  const claude = await fakeService(() => released.then(() => claudeReply(opinion('malicious'))));
  const abuse = await fakeService(() => REPORTED);
  const ai = `anthropic_key = made-up\nanthropic_url = ${claude.url}\nai_timeout = 1h`;
  const gathererConfig = `${await abuseSettings(abuse)}${ai}\nmax_wait = 1h\nanalysis_threads = 1`;
  const { hunters, gatherer } = await startFleet(testSandbox(), { hunters: ['alpha'], gathererConfig });
  const targets = [DOUBTFUL, '203.0.113.9', '203.0.113.10'];
  hunters[0].log(targets.map((ip) => sshFailures(ip, 5, () => 'hunter2secret')).join(''));
  await hunters[0].untilFleetBlocks(targets);
  await until('the AI to be asked', () => claude.requests.length > 0);
  release();
  const opinions = () => gatherer.query('gatherer', "SELECT target FROM source_answers WHERE source = 'ai'");
  await expect.poll(opinions, { timeout: 40_000 }).toHaveLength(3);
  expect(gatherer.query('gatherer', 'SELECT target FROM pending_reviews')).toEqual([]);
  expect([claude.requests.length, abuse.requests.length]).toEqual([3, 3]);
  expect(await gatherer.command('status')).toContain(
    '3 of 100 requests today; at most 1,000,000 input and 409,600 output tokens a day',
  );
});
