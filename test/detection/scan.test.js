import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { badIps, REFERENCE_DATA, ROOT, run } from '../support/processes.js';
import { testSandbox } from '../support/sandbox.js';

const ATTACKER = '203.0.113.7';
const sshd = (seconds, message) =>
  `${new Date(Date.UTC(2025, 2, 3) + seconds * 1000).toJSON()} gate sshd[${seconds + 1}]: ${message}\n`;
const guess = (seconds, ip = ATTACKER) =>
  sshd(seconds, `Failed password for invalid user u${seconds} from ${ip} port 4022 ssh2`);
const guesses = (count, step, ip) => Array.from({ length: count }, (_, i) => guess(i * step, ip));
const cli = (args, input) => badIps(['--config', '/dev/null', ...args], { input });
const scan = async (files, input) => JSON.parse((await cli(['scan', '--format', 'json', ...files], input)).stdout);

test('lists a brute-forcer, and neither a person who mistypes nor a private address', async () => {
  const typo = (seconds) => sshd(seconds, 'Failed password for alice from 198.51.100.1 port 4022 ssh2');
  const login = sshd(54, 'Accepted password for alice from 198.51.100.1 port 4022 ssh2');
  const log = [...guesses(30, 1), ...guesses(30, 1, '10.0.0.7'), ...[50, 51, 52, 53].map(typo), login, typo(55)];
  const { lines, blocks } = await scan(['-'], log.join(''));
  expect(lines).toBe(66);
  expect(blocks).toMatchObject([{ target: ATTACKER, service: 'ssh', verdict: 'malicious', propagate: true }]);
  expect((await cli(['scan', '-'], log.join(''))).stdout).toContain('5 ssh failures in 4s');
});

test('counts IPv6 by /64, and lists a slow guesser whose failures add up', async () => {
  const spread = [1, 2, 3, 4, 5].map((host) => guess(host, `2001:db8::${host}`));
  const { blocks } = await scan(['-'], [...spread, ...guesses(18, 200)].join(''));
  expect(blocks.map(({ target }) => target).sort()).toEqual(['2001:db8::/64', ATTACKER]);
});

test('merges plain, gzipped and UTF-16 files by their own clock', async () => {
  const { dir } = testSandbox();
  const contents = [
    guess(0) + guess(3) + guess(90_000),
    gzipSync(guess(1) + guess(4)),
    Buffer.from(`\uFEFF${guess(2)}`, 'utf16le'),
  ];
  const files = contents.map((content, i) => {
    writeFileSync(join(dir, `${i}`), content);
    return join(dir, `${i}`);
  });
  expect((await scan(files)).blocks).toMatchObject([{ reasons: ['5 ssh failures in 4s (ssh/failed-password)'] }]);
});

test('--lines numbers findings past a line that is too long', async () => {
  const { stdout, stderr } = await cli(['scan', '--lines', '-'], `${'x'.repeat(100_000)}\n${guess(0, '10.0.0.7')}`);
  expect(JSON.parse(stdout)).toMatchObject({
    line: 2,
    rule: 'ssh/failed-password',
    kind: 'failure',
    ip: '10.0.0.7',
    weight: 1,
  });
  expect(stderr).toContain('over 64 KB');
});

test('says so when it recognises nothing', async () => {
  const { stdout, stderr } = await cli(['scan', '-'], 'hello\nworld\n');
  expect(stdout).toBe('2 lines, none recognised.\n');
  expect(stderr).toContain('says nothing about attacks');
});

test.each([
  [['/no/such.log'], '', /no such file/],
  [['--since', '2025-02-30', '-'], '', /Expected a duration/],
  [['--service', 'gopher', '-'], '', /unknown service "gopher"/],
  [['-'], gzipSync(guess(0)).subarray(0, 30), /unexpected end/],
])('scan %j fails with one line', async (args, input, message) => {
  const { code, stderr } = await cli(['scan', ...args], input);
  expect([code, stderr.trim().split('\n').length]).toEqual([1, 1]);
  expect(stderr).toMatch(message);
});

test('explain shows a match, or where it stopped', async () => {
  const { stdout } = await cli(['explain', guess(0) + sshd(1, 'Failed password for root at \x1b[2J home')]);
  expect(stdout).toMatch(/header +syslog[\s\S]*rule +ssh\/failed-password[\s\S]*address +203.0.113.7[\s\S]*weight +1/);
  expect(stdout).toMatch(/stopped +at column \d+.*ssh\/failed-password gets as far as "Failed password for /);
  expect(stdout).not.toContain('\x1b');
});

describe.skipIf(!REFERENCE_DATA)('public logs', () => {
  test('the corpus check passes', async () => {
    const { code, stdout } = await run([process.execPath, join(ROOT, 'bench/corpus.js'), join(REFERENCE_DATA, 'logs')]);
    expect(code, stdout).toBe(0);
  });

  test('real logs: the hostile are blocked, and no honest address is', { timeout: 300_000 }, async () => {
    const { code, stdout } = await run([
      process.execPath,
      join(ROOT, 'bench/real-logs.js'),
      join(REFERENCE_DATA, 'logs/real'),
      '--alone',
    ]);
    expect(code, stdout).toBe(0);
  });

  test('an exposed sshd: brute-forcers are blocked, and not the person who logs in', async () => {
    const file = join(REFERENCE_DATA, 'logs/OpenSSH_2k.log');
    const findings = (await cli(['scan', '--lines', file])).stdout
      .trim()
      .split('\n')
      .map((row) => JSON.parse(row));
    const targets = (await scan([file])).blocks.map(({ target }) => target);
    expect(targets.length).toBeGreaterThanOrEqual(10);
    expect(targets).not.toContain(findings.find(({ kind }) => kind === 'success').ip);
  });
});
