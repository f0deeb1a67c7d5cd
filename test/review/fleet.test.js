import { expect, test } from 'vitest';
import { Node, sshFailures, startFleet } from '../support/fleet.js';
import { until } from '../support/processes.js';
import { testSandbox } from '../support/sandbox.js';
import { claudeReply, fakeService, LISTS_OFF, opinion } from './fake-service.js';

const CERTAIN = '203.0.113.7';
const DOUBTFUL = '203.0.113.8';
const ONLINE = `[global]\noffline = 0\n[robots]\nverify_by_dns = 0\n${LISTS_OFF}`;
/** Robots' downloads and look-ups go to a proxy that answers nothing. */
const sealedOff = async () => `[global]\nproxy_url = ${(await fakeService(() => [502, ''])).url}\n`;
const doubtfulLines = () => sshFailures(DOUBTFUL, 5, () => 'hunter2secret');

test('blocks spread while every source hangs, and a late clean verdict retracts one', async () => {
  const hanging = await fakeService(() => undefined);
  let release;
  const released = new Promise((resolve) => {
    release = resolve;
  });
  const claude = await fakeService(() => released);
  const sources = `[ai_analysis]\nanthropic_key = made-up\nanthropic_url = ${claude.url}\nai_max_points = 40
threatfox_key = made-up\nthreatfox_url = ${hanging.url}\nsource_timeout = 2\nmax_wait = 1`;
  const gathererConfig = `${ONLINE}${await sealedOff()}${sources}`;
  const { hunters, gatherer } = await startFleet(testSandbox(), { hunters: ['alpha'], gathererConfig });
  hunters[0].log(sshFailures(CERTAIN, 5, () => 'root') + doubtfulLines());
  await hunters[0].untilFleetBlocks([CERTAIN, DOUBTFUL]);
  await until('the question', () => claude.requests.length > 0);
  release(claudeReply(opinion('likely_clean')));
  await hunters[0].untilFleetBlocks([CERTAIN]);
  expect(claude.requests).toHaveLength(1);
  expect(claude.requests[0].body).not.toContain('hunter2secret');
  expect(gatherer.daemon.stderr).toContain('It looks that way.');
});

test("a killed worker's review goes to another, and a certain block waits for neither", async () => {
  const sandbox = testSandbox();
  const abuse = await fakeService(() => undefined);
  const sources = `${ONLINE}${await sealedOff()}[ai_analysis]\nabuseipdb_key = made-up\nabuseipdb_url = ${abuse.url}\n`;
  const gathererConfig = `${sources}analysis_threads = 0\nmax_wait = 1h\nabuseipdb_per_day = 1`;
  const { hunters, gatherer } = await startFleet(sandbox, { hunters: ['alpha'], gathererConfig });
  const token = (await gatherer.command('enroll', 'spare', '--worker')).trim();
  const node = new Node(sandbox, 'spare').configure(`${sources}worker_token = ${token}\nsource_timeout = 60`);
  const first = sandbox.start(node.argv(['worker']));
  hunters[0].log(sshFailures(CERTAIN, 5, () => 'root') + doubtfulLines());
  await hunters[0].untilFleetBlocks([CERTAIN]);
  await until('the first worker to ask', () => abuse.requests.length === 1);
  await first.stop('SIGKILL');
  abuse.answer = () => [200, { data: { abuseConfidenceScore: 97, totalReports: 41 } }];
  sandbox.start(node.argv(['worker']));
  await hunters[0].untilFleetBlocks([CERTAIN, DOUBTFUL], 60_000);
  expect(
    gatherer.query('gatherer', 'SELECT ai_verdict, reputation_sources FROM ip_analysis WHERE ip = ?', DOUBTFUL),
  ).toEqual([{ ai_verdict: 'malicious', reputation_sources: '{"abuseipdb":97}' }]);

  const { sources: answers } = await gatherer.json('analyze', '203.0.113.9');
  expect(answers[0]).toMatchObject({ name: 'abuseipdb', status: 'failed', detail: "today's budget is spent" });
});
