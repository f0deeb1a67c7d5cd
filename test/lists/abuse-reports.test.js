import { HOUR, MINUTE } from '@bad-ips/core/text/duration';
import { expect, test } from 'vitest';
import { block, unblock } from '../../apps/gatherer/dist/orders/orders.js';
import { gathererStatus } from '../../apps/gatherer/dist/reports/status.js';
import { reportAbuse, startAbuseReports } from '../../apps/gatherer/dist/review/abuse-reports.js';
import { fakeService } from '../review/fake-service.js';
import { sshFailures } from '../support/fleet.js';
import { subscribedFleet } from './subscribed-fleet.js';

const [FIRST, SECOND] = ['203.0.113.7', '2001:db8:a:1::7'];
const ACCEPTED = [200, { data: { ipAddress: FIRST, abuseConfidenceScore: 52 } }];

async function attackedFleet(more = 'abuseipdb_report = 1') {
  const service = await fakeService(() => ACCEPTED);
  const settings = `[ai_analysis]\nabuseipdb_key = key\nabuseipdb_url = ${service.url}\n${more}`;
  const fleet = await subscribedFleet(settings);
  const lines = [FIRST, SECOND].flatMap((ip) =>
    sshFailures(ip, 6, () => 'root')
      .trim()
      .split('\n'),
  );
  await fleet.play(lines.map((text) => ({ at: fleet.now, source: 'auth.log', text })));
  const forms = () => service.requests.map(({ body }) => Object.fromEntries(new URLSearchParams(body)));
  const after = async (time) => {
    fleet.now += time;
    await reportAbuse(fleet.gatherer, fleet.client);
    return forms().map(({ ip }) => ip);
  };
  return { fleet, service, forms, after };
}

test('an attacker is reported once, by its own address, and with no text from the log', async () => {
  const { service, forms, after } = await attackedFleet();
  expect(await after(MINUTE)).toEqual([]);
  expect(await after(5 * MINUTE)).toEqual([FIRST, SECOND]);
  expect(await after(HOUR)).toEqual([FIRST, SECOND]);
  expect(service.requests[0]).toMatchObject({ url: '/report', headers: { key: 'key' } });
  expect(forms()[0].categories).toBe('18,22');
  expect(forms()[0].comment).toMatch(/^SSH login attempts or probes: \d from [\dT:.Z-]+ to [\dT:.Z-]+$/);
});

test("an operator's block and a lifted one are not reported", async () => {
  const { fleet, after } = await attackedFleet();
  block(fleet.gatherer, '198.51.100.1', { actor: 'test' });
  unblock(fleet.gatherer, FIRST, { actor: 'test' });
  expect(await after(6 * MINUTE)).toEqual([SECOND]);
});

test('a spent quota is waited for, and a repeat is not taken for one', async () => {
  const { fleet, service, after } = await attackedFleet();
  const refusal = { errors: [{ detail: 'No.', status: 429 }] };
  service.answer = () => [429, refusal, { 'retry-after': '7200', 'x-ratelimit-remaining': '0' }];
  await after(6 * MINUTE);
  expect(await after(HOUR)).toEqual([FIRST]);
  expect(gathererStatus(fleet.gatherer).review.at(-1).detail).toContain('HTTP 429');
  service.answer = () => [429, refusal, { 'x-ratelimit-remaining': '990' }];
  expect(await after(2 * HOUR)).toEqual([FIRST, FIRST, SECOND]);
});

test.each([
  ['', 0],
  ['abuseipdb_report = 1', 1],
])('a key alone reports nothing: "%s"', async (more, spent) => {
  const { fleet } = await attackedFleet(more);
  fleet.now += 6 * MINUTE;
  const reports = startAbuseReports(fleet.gatherer);
  expect(fleet.gatherer.budgets.today('abuseipdb reports').spent).toBe(spent);
  await reports.stop();
});
