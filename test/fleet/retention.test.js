import { parseConfig } from '@bad-ips/core/config/load';
import { createLog } from '@bad-ips/core/platform/log';
import { expect, test } from 'vitest';
import { scratchGatherer } from '../../apps/gatherer/dist/gatherer.js';
import { storeEvents } from '../../apps/gatherer/dist/ingest/events.js';
import { prune } from '../../apps/gatherer/dist/store/retention.js';
import { HunterStore } from '../../apps/hunter/dist/store/state.js';
import { sshFailures, startFleet } from '../support/fleet.js';
import { connect } from '../support/messages.js';
import { testSandbox } from '../support/sandbox.js';

const DAY = 86_400_000;
const common = { service: 'ssh', rule: 'ssh/failed-password' };
const finding = (at) => ({ ...common, type: 'finding', at, ip: '203.0.113.7', kind: 'failure', weight: 1, line: '' });
const block = (at) => ({ ...common, type: 'block', at, until: at + 1000, target: '203.0.113.7', reason: 'test' });

test("the gatherer's evidence is bounded by count and by age, and its history by age", async () => {
  const config = parseConfig('[global]\noffline = 1\nlog_level = error\n[gatherer]\nmax_evidence_rows = 3000');
  let now = Date.now();
  const gatherer = scratchGatherer({ config, log: await createLog(config), now: () => now });
  const counts = () =>
    ['evidence', 'local_blocks'].map((table) => gatherer.db.prepare(`SELECT count(*) FROM ${table}`).pluck().get());
  storeEvents(gatherer, 'alpha', [...Array(5000).fill(finding(now)), block(now)]);
  for (const [days, expected] of [
    [0, [3000, 1]],
    [31, [0, 1]],
    [400, [0, 0]],
  ]) {
    now += days * DAY;
    await prune(gatherer);
    expect(counts()).toEqual(expected);
  }
});

test('whois answers go at their end, also where no report is made', async () => {
  const config = parseConfig('[global]\noffline = 1\nlog_level = error\n[reporting]\nenabled = 0');
  let now = Date.now();
  const gatherer = scratchGatherer({ config, log: await createLog(config), now: () => now });
  for (const cidr of ['198.51.100.0/24', '203.0.113.0/24']) {
    gatherer.whoisCache.put({ cidrs: [cidr] });
    now += 20 * DAY;
  }
  await prune(gatherer);
  expect(gatherer.db.prepare('SELECT cidr FROM whois_cache').pluck().all()).toEqual(['203.0.113.0/24']);
});

test("a hunter forgets an ended notice's account without waiting for the next notice", () => {
  const state = new HunterStore(':memory:');
  const notice = (user, at) => ({ target: '203.0.113.7', service: 'ssh', user, failures: 5, since: at, at });
  state.notices.add(notice('alice', Date.now() - 1.2 * DAY));
  state.notices.add(notice('bruno', Date.now() - 0.8 * DAY));
  state.prune();
  expect(state.db.prepare('SELECT user FROM notices').pluck().all()).toEqual(['bruno']);
});

test('a full outbox gives up stored events first, then findings, and keeps blocks', () => {
  const { outbox } = new HunterStore(':memory:');
  const now = Date.now();
  for (const event of [finding(now), block(now), finding(now), finding(now), finding(now)]) outbox.add(event);
  outbox.acknowledge(1);
  expect([outbox.prune(4), outbox.prune(2)]).toEqual([0, 2]);
  expect(outbox.waiting().map(([seq]) => seq)).toEqual([2, 5]);
});

test('Redis keeps a bounded feed, and nothing that a hunter has sent', async () => {
  const sandbox = testSandbox();
  const {
    redis: server,
    gatherer,
    hunters,
  } = await startFleet(sandbox, { hunters: ['alpha'], gathererConfig: 'feed_length = 10' });
  const targets = Array.from({ length: 30 }, (_, i) => `198.51.100.${i + 1}`);
  await gatherer.command('block', ...targets);
  hunters[0].log(sshFailures('203.0.113.1', 8));
  await hunters[0].untilFleetBlocks([...targets, '203.0.113.1']);
  const { redis } = connect(sandbox, { socket: server.socket, servers: [] });
  expect(await redis.xlen('badips:feed')).toBe(10);
  await expect.poll(() => redis.keys('badips:evidence:alpha*')).toEqual([]);
});
