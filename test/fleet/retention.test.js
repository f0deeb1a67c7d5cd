import { parseConfig } from '@bad-ips/core/config/load';
import { createLog } from '@bad-ips/core/process/log';
import { scratchGatherer } from '@bad-ips/gatherer/gatherer';
import { storeEvents } from '@bad-ips/gatherer/ingest/events';
import { prune } from '@bad-ips/gatherer/store/retention';
import { HunterState } from '@bad-ips/hunter/store/state';
import { expect, test } from 'vitest';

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

test('a full outbox gives up stored events first, then findings, and keeps blocks', () => {
  const { outbox } = new HunterState(':memory:');
  const now = Date.now();
  for (const event of [finding(now), block(now), finding(now), finding(now), finding(now)]) outbox.add(event);
  outbox.acknowledge(1);
  expect([outbox.prune(4), outbox.prune(2)]).toEqual([0, 2]);
  expect(outbox.waiting().map(([seq]) => seq)).toEqual([2, 5]);
});
