import { expect, test } from 'vitest';
import { CLIENT, readerOf } from '../detection/samples.js';

const FAILED = `Mar  3 10:00:00 gate sshd[7]: Failed password for root from ${CLIENT} port 4022 ssh2`;
const MORE = { CONTAINER_PARTIAL_MESSAGE: 'true' };
const entry = (CONTAINER_ID, MESSAGE, fields) => JSON.stringify({ _UID: '0', CONTAINER_ID, MESSAGE, ...fields });

test("containers' pieces are kept apart, and from those that a local user writes", () => {
  const reader = readerOf();
  reader.read(entry('a', FAILED.slice(0, 50), MORE));
  reader.read(entry('a', 'intruding', { ...MORE, _UID: '1000' }));
  expect(reader.read(entry('b', FAILED))?.ip).toBe(CLIENT);
  expect(reader.read(entry('a', FAILED.slice(50)))?.ip).toBe(CLIENT);
  expect(reader.line()).toBe(FAILED);
});

test('a tail that Docker marked is dropped even if its head was never seen', () => {
  const tail = entry('a', FAILED, { CONTAINER_PARTIAL_ID: 'x', CONTAINER_PARTIAL_ORDINAL: '2' });
  expect(readerOf().read(tail)).toBeUndefined();
});

test("what journald cut of a service's output is joined too", () => {
  const reader = readerOf();
  const stream = { _STREAM_ID: 's', SYSLOG_IDENTIFIER: 'sshd' };
  const message = FAILED.slice(FAILED.indexOf('Failed'));
  reader.read(entry(undefined, 'Bad protocol ', { ...stream, _LINE_BREAK: 'line-max' }));
  expect(reader.read(entry(undefined, message, stream))).toBeUndefined();
  expect(reader.read(entry(undefined, message, stream))?.ip).toBe(CLIENT);
});

test.each([
  [3000, 1],
  [300, 16_000],
])('past the limits (%i streams of %i bytes) lines are given up, and their tails still blame nobody', (count, size) => {
  const reader = readerOf();
  reader.read(entry('first', FAILED.slice(0, 50), MORE));
  for (let i = 0; i < count; i++) reader.read(entry(`c${i}`, 'x'.repeat(size), MORE));
  expect(reader.read(entry('first', FAILED.slice(50)))).toBeUndefined();
  expect(reader.read(entry('c0', FAILED))).toBeUndefined();
  expect(reader.read(entry('c0', FAILED))?.ip).toBe(CLIENT);
});
