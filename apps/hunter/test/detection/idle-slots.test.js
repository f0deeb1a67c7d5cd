import { DAY } from '@bad-ips/core/text/duration';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Sessions } from '../../dist/detection/attempts.js';
import { Visits } from '../../dist/detection/web/visits.js';

test.each([
  ['visit', Visits, (visits, client, at) => visits.open(`203.0.113.${client}`, at)],
  ['session', Sessions, (sessions, client, at) => sessions.open(client, `203.0.113.${client}`, at)],
])("a %s is let go once it has been idle for a whole day, by the host's clock", (_, Table, openIn) => {
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => vi.useRealTimers());
  const table = new Table();
  const open = (client, at = 0) => openIn(table, client, at);
  const [idle, returning] = [open(1), open(2)];
  for (const newcomer of [3, 4, 5]) open(newcomer, newcomer * 100 * DAY);
  for (const newcomer of [6, 7]) {
    vi.setSystemTime(Date.now() + DAY);
    open(newcomer);
    expect(open(2)).toBe(returning);
  }
  expect(open(1)).not.toBe(idle);
});
