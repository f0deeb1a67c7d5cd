import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { parseConfig } from '@bad-ips/core/config/load';
import { afterAll, describe, expect, test } from 'vitest';
import { createDetection } from '../../dist/detection/detection.js';
import { explainLine } from '../../dist/detection/explain.js';
import { BoundedRegex } from '../../dist/detection/fail2ban/regex.js';
import { CLIENT, readerOf, VICTIM } from './samples.js';

const root = mkdtempSync(join(tmpdir(), 'filters-'));
afterAll(() => rmSync(root, { recursive: true }));

/** `files` is the `[Definition]` of app.conf, or whole files by name. */
function detectionOf(files, rest = '', name = 'app') {
  const folder = mkdtempSync(join(root, 'filter-'));
  for (const [file, text] of Object.entries(
    typeof files === 'string' ? { 'app.conf': `[Definition]\n${files}` } : files,
  )) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), text);
  }
  return createDetection(parseConfig(`[detector:${name}]\nfail2ban_filter = ${folder}/app.conf${rest}`));
}
const filterOf = (files, rest) => detectionOf(files, rest).reader('-', { service: 'app' });
const blamed = (reader, ...lines) => lines.map((line) => reader.read(line)?.ip);

describe('loading', () => {
  const files = {
    'base.conf': '[DEFAULT]\nword = base\n[lt_file]\nlead = ^\\s*',
    'base.local': '[DEFAULT]\nWord: local ; a comment',
    'app.conf': `[INCLUDES]\nbefore = base.conf\n  absent.conf\n[Definition]\nre-a = a\nre-b = b
failregex = <lt_<logtype>/lead>%(word)s <re-<mode>> 5%% <HOST>$\n[Init]\nmode = a\n[lt_journal]\nlead = :`,
    'app.d/more.conf': '[Definition]\nfailregex = %(known/failregex)s\n  ^dropped <ADDR>',
    'app.local': '[Definition]\nfailregex = %(known/failregex)s\n  ^own <ADDR>',
  };

  test.each([
    ['', 'local a 5%', 'base a 5%'],
    ['', 'dropped', 'local b 5%'],
    ['[mode=b, word="x,y"]', 'x,y b 5%', 'local a 5%'],
    ['\nfail2ban_failregex = ^%(word)s 1% <HOST>\nfail2ban_ignoreregex = ^dropped', 'local 1%', 'dropped'],
    ['\nignore_patterns = ^dropped', 'own', 'dropped'],
  ])('%j', (rest, found, passed) => {
    expect(blamed(filterOf(files, rest), `${found} ${CLIENT}`, `${passed} ${CLIENT}`)).toEqual([CLIENT, undefined]);
  });

  test('patterns need no file', () => {
    expect(readerOf('[detector:a.b]\nfail2ban_failregex = ^no (?!x)\\w <HOST>').read(`no y ${CLIENT}`)?.rule).toBe(
      'a.b/failure',
    );
  });

  test("a filter may have a built-in service's name", () => {
    const detection = detectionOf('failregex = odd <HOST>', '', 'postfix');
    expect(detection.reader('-').read(`odd ${CLIENT}`)?.rule).toBe('postfix/failure');
  });

  test.each([
    ['failregex = <SUBNET>', /<SUBNET> is not supported/],
    ['failregex = <F-ID>\\w+</F-ID> <HOST>', /<F-ID> is not supported/],
    ['failregex = (?x) <HOST>', /failregex 1 .*flag \(\?x\)/],
    ['failregex = (<HOST>', /never closed/],
    ['failregex = (?<=a+)<HOST>', /fixed width/],
    ['failregex = ((ab){999}){999}<HOST>', /more than 20000 parts/],
    [`failregex = ${'('.repeat(200)}<HOST>`, /nested more than 100/],
    ['failregex = nobody', /no <HOST>/],
    ['failregex = %(gone)s<HOST>', /%\(gone\)s is not defined/],
    ['a = <b>\nb = <a>\nfailregex = <a><HOST>', /refers to itself/],
    [`${[...Array(25).keys()].map((i) => `k${i} = <k${i + 1}><k${i + 1}>\n`).join('')}failregex = <k0>`, /limit/],
    ['failregex = <HOST>\nmaxlines = 101', /maxlines/],
    ['failregex = <HOST>\ndatepattern = %%Q', /%Q is not supported/],
    ['failregex = <HOST>\njournalmatch = --file=x', /journalmatch/],
    ['ignoreregex = x', /no failregex/],
    [{}, /does not exist/],
  ])('refusal %#', (definition, message) => {
    expect(() => detectionOf(definition)).toThrow(message);
  });
});

describe('lines', () => {
  test.each([
    ['.*<ADDR>', `from ${CLIENT}`, CLIENT],
    ['.*<HOST>$', `from ${CLIENT}`, CLIENT],
    ['.*<ADDR>', 'from 2001:db8::1:7', '2001:db8::1:7'],
    ['from <HOST>', 'from 64:ff9b::203.0.113.7', '64:ff9b::cb00:7107'],
    ['from <HOST>', `from ::ffff:${CLIENT}`, CLIENT],
    ['from <HOST>', `from ${VICTIM}.example.org`, undefined],
    ['from <HOST>', 'from localhost', undefined],
  ])('%s on "%s"', (pattern, line, ip) => {
    expect(blamed(filterOf(`failregex = ${pattern}`), line)).toEqual([ip]);
  });

  test('the date is cut out, and gives the time', () => {
    const reader = filterOf('failregex = ^<HOST> \\[\\] no$\ndatepattern = \\[(%%d.%%m.%%Y %%I:%%M %%p %%z)');
    expect(reader.read(`${CLIENT} [03.04.2025 01:30 PM +0200] no`)?.ip).toBe(CLIENT);
    expect(reader.time()).toBe(Date.UTC(2025, 3, 3, 11, 30));
  });

  test('a record joins the lines of a connection, and a login is a success', () => {
    const reader = filterOf(`prefregex = ^<F-MLFID>\\d+</F-MLFID> <F-CONTENT>.+</F-CONTENT>$
failregex = ^<F-NOFAIL>from</F-NOFAIL> <HOST>\n  ^bad <F-USER>\\w+</F-USER>\n  ^<F-MLFFORGET><F-MLFGAINED>in</F-MLFGAINED></F-MLFFORGET>`);
    const lines = [`1 from ${CLIENT}`, `2 from ${VICTIM}`, '1 bad ann', '2 in', '2 bad bob'];
    expect(lines.map((line) => reader.read(line))).toMatchObject([
      undefined,
      undefined,
      { kind: 'failure', ip: CLIENT, user: 'ann' },
      { kind: 'success', ip: VICTIM },
      undefined,
    ]);
  });

  test('matched lines leave the buffer, and skipped ones stay', () => {
    const reader = filterOf('maxlines = 5\nfailregex = ^(?P<id>\\d) is <HOST>$<SKIPLINES>^(?P=id) failed$');
    const lines = [`1 is ${CLIENT}`, `2 is ${VICTIM}`, '1 failed', '1 failed', '2 failed'];
    expect(blamed(reader, ...lines)).toEqual([undefined, undefined, CLIENT, undefined, VICTIM]);
  });

  test("a container's line is tried with and without its wrapper", () => {
    const line = JSON.stringify({ log: `no ${CLIENT}\n`, stream: 'stdout', time: '2025-03-03T10:00:05Z' });
    for (const start of ['^', '^\\{"log":"'])
      expect(blamed(filterOf(`failregex = ${start}no <HOST>`), line)).toEqual([CLIENT]);
  });

  test('journalmatch selects entries, but not those that a local user could fake', () => {
    const detection = detectionOf(
      'failregex = ^gate app\\[7\\]: no <HOST>$\njournalmatch = _SYSTEMD_UNIT=a.service PRIORITY=4 + _COMM=app',
      '[logtype=journal]',
    );
    expect(detection.journalGroups()).toEqual([['_SYSTEMD_UNIT=a.service', 'PRIORITY=4'], ['_COMM=app']]);
    const entries = [
      { _UID: '1000', _SYSTEMD_UNIT: 'a.service', PRIORITY: '4' },
      { _UID: '0', _SYSTEMD_UNIT: 'a.service', PRIORITY: '6' },
      { _UID: '0', _COMM: 'app' },
      { _UID: '1000', _COMM: 'app' },
    ].map((each) =>
      JSON.stringify({ _HOSTNAME: 'gate', SYSLOG_IDENTIFIER: 'app', _PID: '7', MESSAGE: `no ${CLIENT}`, ...each }),
    );
    expect(blamed(detection.reader('journal'), ...entries)).toEqual([CLIENT, undefined, CLIENT, undefined]);
  });

  test.each(['<HOST>', '<ADDR>'])('%s works in our own patterns', (tag) => {
    const reader = readerOf(`[detector:app]\npatterns = ^no ${tag}$`);
    expect(blamed(reader, `no ${CLIENT}`, 'no [2001:db8::1]', 'no localhost')).toEqual([
      CLIENT,
      '2001:db8::1',
      undefined,
    ]);
  });
});

describe('a pattern that runs away', () => {
  const hard = `${'a'.repeat(60)}! ${CLIENT}`;

  test('is cut off, counted and named, and the next lines are read', () => {
    const reader = filterOf('failregex = ^(a+)+ <HOST>');
    expect(blamed(reader, hard, hard, `aa ${CLIENT}`)).toEqual([undefined, undefined, CLIENT]);
    expect(reader.cutOff.count).toBe(2);
    expect(explainLine(reader, hard).stopped).toContain('[detector:app] failregex 1 "^(a+)+ <HOST>"');
  });

  test('blames nobody if it is an exception', () => {
    const reader = filterOf('failregex = ! <HOST>\nignoreregex = ^(a+)+$');
    expect(blamed(reader, hard, `a! ${CLIENT}`)).toEqual([undefined, CLIENT]);
  });
});

test.skipIf(spawnSync('python3', ['-V']).error)("random patterns match as Python's do", () => {
  let seed = 15;
  const pick = (list) => {
    seed = (seed * 48271) % 2147483647;
    return list[seed % list.length];
  };
  const atom = () => pick(['a', 'b', 'A', '.', ' ', '\\w', '\\S', '[^]a]', '[a-b-]', 'é', '\\1', '{']);
  const count = () => pick(['', '', '', '*', '+', '?', '*?', '+?', '{,2}', '{2}', '{1,2}?']);
  const part = (depth) =>
    depth === 0
      ? atom() + count()
      : pick([
          () => part(depth - 1) + part(depth - 1),
          () => part(depth - 1) + part(depth - 1),
          () => `(?:${part(depth - 1)}|${part(depth - 1)})${count()}`,
          () => `(${pick(['', '?=', '?!', '?i:', '?s:'])}${part(depth - 1)})`,
          () => `(?(1)${part(depth - 1)}|${part(depth - 1)})`,
          () => pick(['^', '$', '\\b', '\\Z', '(?<=a)', '(?<!b|A)']) + part(depth - 1),
        ])();
  const cases = Array.from({ length: 2000 }, () => [
    `${pick(['(a)?', '(b|A)?', '.*(a|b)'])}${part(3)}`,
    Array.from({ length: 5 }, () => pick([...'aaabbA é]\n'])).join(''),
  ]);
  const script = `import json, re, sys
print(json.dumps([(m := re.search(p, t)) and [m.span(), m.span(1)] for p, t in json.load(sys.stdin.buffer)]))`;
  const expected = JSON.parse(spawnSync('python3', ['-c', script], { input: JSON.stringify(cases) }).stdout);
  expect(expected.filter(Boolean).length).toBeGreaterThan(300);
  for (const [i, [pattern, text]] of cases.entries()) {
    const match = new BoundedRegex(pattern).search(text);
    expect(match?.span ? [match.span(0), match.span(1)] : (match ?? null), JSON.stringify(cases[i])).toEqual(
      expected[i],
    );
  }
});
