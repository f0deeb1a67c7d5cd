import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LineSplitter } from '../../dist/sources/lines/splitter.js';

const LINES = ['first', '', 'zwölf \u0a0a\u0100 😀', 'last'];

function split(bytes, size, splitter = new LineSplitter()) {
  const lines = [];
  for (let at = 0; at < bytes.length; at += size) lines.push(...splitter.push(bytes.subarray(at, at + size)));
  return [...lines, ...splitter.flush()];
}

test('any encoding, line end and chunk size gives the same lines', () => {
  const encoders = [
    Buffer.from,
    (text) => Buffer.from(text, 'utf16le'),
    (text) => Buffer.from(text, 'utf16le').swap16(),
  ];
  const choices = [encoders, ['', '\uFEFF'], ['\n', '\r\n'], [false, true]].map((each) => fc.constantFrom(...each));
  fc.assert(
    fc.property(...choices, fc.integer({ min: 1, max: 40 }), (encode, mark, newline, ended, size) => {
      expect(split(encode(mark + LINES.join(newline) + (ended ? newline : '')), size)).toEqual(LINES);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('bad UTF-8 and a hole of zeros cost no line', () => {
  const bytes = Buffer.concat([Buffer.alloc(200_000), Buffer.from('a\xff\0b\nc\n', 'latin1')]);
  expect(split(bytes, 65_536)).toEqual(['a\uFFFDb', 'c']);
});

test.each([1000, 1e6])('a line over 64 KB is skipped and counted, in chunks of %i', (size) => {
  const splitter = new LineSplitter();
  const longest = 'y'.repeat(65_536);
  expect(split(Buffer.from(`a\n${'x'.repeat(200_000)}\n${longest}\nb`), size, splitter)).toEqual(['a', longest, 'b']);
  expect(splitter.skipped).toBe(1);
});

test('pendingBytes tells where to resume', () => {
  const splitter = new LineSplitter('utf-16le');
  expect(splitter.push(Buffer.from('one\ntw', 'utf16le'))).toEqual(['one']);
  expect(splitter.pendingBytes).toBe(4);
  splitter.push(Buffer.alloc(300_000, 65));
  expect(splitter.pendingBytes).toBe(300_004);
});
