import {
  appendFileSync,
  copyFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { parseConfig } from '@bad-ips/core/config/load';
import { expect, test } from 'vitest';
import { testSandbox } from '../../../test/support/sandbox.js';
import { followSources } from '../src/sources/follow.ts';

function setUp() {
  const sandbox = testSandbox();
  const positions = new Map();
  const state = { lines: [], positions, full: false, path: (name) => join(sandbox.dir, name) };
  const sink = {
    savedPosition: (source) => positions.get(source),
    closed() {},
    take({ source, lines, position, backlog }) {
      if (state.full) throw new Error('the disk is full');
      state.lines.push(...lines.map((line) => (backlog ? `old ${line}` : line)));
      positions.set(source, position);
    },
  };
  state.start = async (...names) => {
    const log = { info() {}, warn() {}, error() {} };
    const config = parseConfig(`[hunter]\nfile_sources = ${names.map(state.path).join(' ')}`);
    state.sources = followSources({ config, discover: () => ({ files: [] }), sink, log });
    sandbox.defer(() => state.sources?.stop());
  };
  state.stop = async () => {
    await state.sources.stop();
    state.sources = undefined;
  };
  state.write = (name, text) => appendFileSync(state.path(name), text);
  state.expect = (...lines) => expect.poll(() => state.lines).toEqual(lines);
  return state;
}

test('a file is read from its end, in whole lines, through rename and copytruncate', async () => {
  const logs = setUp();
  logs.write('auth.log', 'history\n');
  await logs.start('auth.log*', 'missing.log');
  logs.write('auth.log', 'one\ntw');
  await logs.expect('one');
  renameSync(logs.path('auth.log'), logs.path('auth.log.1'));
  logs.write('auth.log.1', 'o\n');
  logs.write('auth.log', 'three\n');
  await logs.expect('one', 'two', 'old three');
  logs.write('auth.log', 'four\n');
  copyFileSync(logs.path('auth.log'), logs.path('auth.log.2'));
  truncateSync(logs.path('auth.log'));
  logs.write('auth.log', 'five, longer than all before\n');
  await logs.expect('one', 'two', 'old three', 'old four', 'old five, longer than all before');
  expect(logs.sources.states()).toContainEqual({ source: logs.path('missing.log'), error: 'no such file or folder' });
});

test('a new file is read from its start, and a link is followed when it is re-pointed', async () => {
  const logs = setUp();
  writeFileSync(logs.path('first'), '');
  symlinkSync(logs.path('first'), logs.path('current'));
  await logs.start('*.log', 'current');
  logs.write('new.log', 'one\n');
  await logs.expect('old one');
  logs.write('second', 'two\n');
  rmSync(logs.path('current'));
  symlinkSync(logs.path('second'), logs.path('current'));
  await logs.expect('old one', 'old two');
});

test('a restart resumes, even across a rotation, and lines that could not be stored come again', async () => {
  const logs = setUp();
  logs.write('auth.log', 'history\n');
  await logs.start('auth.log');
  await logs.stop();
  logs.write('auth.log', 'one\n');
  renameSync(logs.path('auth.log'), logs.path('auth.log.1'));
  logs.write('auth.log', 'two\n');
  await logs.start('auth.log');
  await logs.expect('old one', 'old two');
  logs.full = true;
  logs.write('auth.log', 'three\n');
  await expect.poll(() => logs.sources.states()[0].error).toBe('the disk is full');
  logs.full = false;
  await logs.expect('old one', 'old two', 'three');
});

test('two paths to one file give each line once, through a rotation and a restart', async () => {
  const logs = setUp();
  logs.write('auth.log', 'history\n');
  symlinkSync(logs.path('auth.log'), logs.path('secure.log'));
  await logs.start('*.log');
  logs.write('auth.log', 'one\n');
  await logs.expect('one');
  renameSync(logs.path('auth.log'), logs.path('auth.log.1'));
  logs.write('auth.log', 'two\n');
  await logs.expect('one', 'old two');
  await logs.stop();
  symlinkSync(logs.path('auth.log'), logs.path('another.log'));
  logs.write('auth.log', 'three\n');
  await logs.start('*.log');
  logs.write('auth.log', 'four\n');
  await logs.expect('one', 'old two', 'old three', 'four');
  expect(logs.sources.states()).toEqual([{ source: logs.path('auth.log') }]);
});

test("a glob's file is still read between its rename and the new file, and not again under its new name", async () => {
  const logs = setUp();
  logs.write('auth.log', '');
  await logs.start('*.log');
  logs.write('auth.log', 'one\n');
  renameSync(logs.path('auth.log'), logs.path('old-auth.log'));
  await expect.poll(() => logs.sources.states()).toEqual([]);
  logs.write('old-auth.log', 'two\n');
  await logs.expect('one', 'two');
  logs.write('auth.log', 'three\n');
  await logs.expect('one', 'two', 'old three');
});

test("a file that is named after a client's address is no rotated copy", async () => {
  const logs = setUp();
  await logs.start('log.*');
  logs.write('log.203.0.113.7.1', 'copy\n');
  logs.write('log.203.0.113.7.old', 'copy\n');
  logs.write('log.203.0.113.7', 'one\n');
  await logs.expect('old one');
});

async function startWithManyQuietFiles(logs) {
  for (let client = 100; client < 400; client++) {
    logs.write(`log.pc${client}`, client === 398 ? '' : 'history\n');
    utimesSync(logs.path(`log.pc${client}`), 1e9, 1e9);
  }
  await logs.start('log.*');
}

test('of very many files the quiet ones are closed, and read on when they change', async () => {
  const logs = setUp();
  await startWithManyQuietFiles(logs);
  expect(logs.sources.states()).toHaveLength(100);
  logs.positions.delete(logs.path('log.pc397'));
  logs.positions.delete(logs.path('log.pc398'));
  logs.write('log.pc397', 'cannot be told from history\n');
  logs.write('log.pc398', 'one\n');
  logs.write('log.pc399', 'two\n');
  await expect.poll(() => logs.lines.toSorted()).toEqual(['old one', 'old two']);
});

test('a closed file that is renamed within its glob is not read again', async () => {
  const logs = setUp();
  await startWithManyQuietFiles(logs);
  renameSync(logs.path('log.pc399'), logs.path('log.former-pc399'));
  logs.write('log.pc399', 'one\n');
  await logs.expect('old one');
});
