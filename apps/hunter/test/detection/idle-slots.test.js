import { HOUR } from '@bad-ips/core/text/duration';
import { expect, test } from 'vitest';
import { Sessions } from '../../dist/detection/attempts.js';
import { Visits } from '../../dist/detection/web/visits.js';

const START = Date.UTC(2026, 2, 2);

test.each([
  ['visit', Visits, (visits, client, at) => visits.open(`203.0.113.${client}`, at)],
  ['session', Sessions, (sessions, client, at) => sessions.open(client, `203.0.113.${client}`, at)],
])('a %s is let go once it has been idle for a day, and no sooner', (_, Table, openIn) => {
  const table = new Table();
  const open = (client, hours) => openIn(table, client, START + hours * HOUR);
  const [idle, returning, recent] = [open(1, 0), open(2, 0), open(3, 2)];
  expect(open(2, 25)).toBe(returning);
  expect(open(3, 25)).toBe(recent);
  expect(open(1, 25)).not.toBe(idle);
  expect(open(2, 25)).toBe(returning);
});
