import { expect, test } from 'vitest';
import { judge } from '../../bench/soak/verdict.js';

const level = (most) => (day) => (most * Math.min(day, 11)) / 11;

test.each([
  ['heap MB', (day) => 40 + level(8)(day) + (day % 3), 48, undefined],
  ['heap MB', (day) => 40 + day / 4, 48, 'still grows'],
  ['open files', (day) => (day === 28 ? 42 : 35), 35, undefined],
  ['open files', (day) => 35 + day, 65, 'still grows'],
  ['rows of outbox', level(15_000), 0, undefined],
  ['rows of outbox', (day) => 100 * day, 0, 'still grows'],
  ['rows of logins', (day) => 100 * day, 0, undefined],
  ['rows of logins', (day) => 100 * day, 3000, 'is not emptied by retention'],
  ['rows of decisions', (day) => 20 * day, 600, 'is past its limit of 500'],
])("the soak run's verdict on %s, case %#", (gauge, onDay, afterwards, fault) => {
  const reading = (value) => ({ hunter0: { [gauge]: value } });
  const readings = Array.from({ length: 30 }, (_, day) => reading(onDay(day)));
  expect(judge(readings, reading(afterwards)).map((row) => row.fault)).toEqual([fault]);
});
