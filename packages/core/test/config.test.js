import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { testSandbox } from '../../../test/support/sandbox.js';
import { loadConfig, parseConfig } from '../src/config/load.ts';

test.each([
  ['[hunter]\nmax_failure = 3', 'config:2: unknown key "max_failure" in [hunter]; did you mean "max_failures"?'],
  ['[huntre]', 'config:1: unknown section [huntre]; did you mean [hunter]?'],
  ['[hunter]\noffline = 1', 'it belongs in [global]'],
  ['[hunter]\n\nfind_time = soon', 'config:3: bad value "soon" for find_time: expected a duration'],
  ['[global]\nnever_block_cidrs = 192.0.2.0/33', 'not "192.0.2.0/33"'],
  ['[global]\nredis_url = http://:secret@x', 'config:2: bad value for redis_url'],
  ['offline = 1', 'before any [section]'],
])('%j is refused', (text, message) => expect(() => parseConfig(text)).toThrow(message));

const TEXT = '\uFEFF[hunter]\r\nfind_time = 2h   # a comment\r\nname =\r\nfile_sources = /a,\r\n  /b\r\n';

test.each([
  ['UTF-8 with a byte-order mark', Buffer.from(TEXT)],
  ['UTF-16LE', Buffer.from(TEXT, 'utf16le')],
  ['UTF-16BE', Buffer.from(TEXT, 'utf16le').swap16()],
])('a file in %s loads', (_, bytes) => {
  const file = join(testSandbox().dir, 'badips.conf');
  writeFileSync(file, bytes);
  expect(loadConfig(file, {}).hunter).toMatchObject({
    find_time: 7_200_000,
    name: undefined,
    file_sources: ['/a', '/b'],
  });
});

test('drop-ins win over the main file, and the environment over a secret file', () => {
  const { dir } = testSandbox();
  const file = join(dir, 'badips.conf');
  mkdirSync(join(dir, 'badips.d'));
  writeFileSync(join(dir, 'token'), 'from-file\n');
  writeFileSync(file, `[hunter]\nmax_failures = 3\ntoken_file = ${dir}/token`);
  writeFileSync(join(dir, 'badips.d/10.conf'), '[hunter]\nmax_failures = 9');
  expect(loadConfig(file, {}).hunter).toMatchObject({ max_failures: 9, token: 'from-file' });
  expect(loadConfig(file, { BAD_IPS_HUNTER_TOKEN: 'from-env' }).hunter.token).toBe('from-env');
});
