import { describe, expect, test } from 'vitest';
import { backtracksTooMuch } from '../detection/backtracking.js';
import { CLIENT, readerOf } from '../detection/samples.js';

const FAILURE = `Invalid user bob from ${CLIENT} port 4022`;
const SSHD = `Mar  3 10:00:00 gate sshd[7]: ${FAILURE}`;
const PROBE = `${CLIENT} - - [03/Mar/2025:10:00:00 +0000] "GET /.env HTTP/1.1" 404 1 "-" "-"`;

function blamed(...lines) {
  const reader = readerOf();
  return lines.map((line) => reader.read(line)?.ip).at(-1);
}

describe('the prefix of docker compose', () => {
  test.each([
    [[`gate-1  | ${SSHD}`]],
    [[`\x1b[36mweb_1  |\x1b[0m ${PROBE}`]],
    [['Attaching to web-1', 'db-1   | ready', 'db-1 exited with code 0', `\x1b[33mweb-1  | \x1b[0m${PROBE}`]],
  ])('is a header in %j', (lines) => expect(blamed(...lines)).toBe(CLIENT));

  test("may be followed by Docker's stamp", () => {
    const reader = readerOf();
    expect(reader.read(`gate-1  | 2025-04-05T06:07:08.123456789Z ${SSHD}`).ip).toBe(CLIENT);
    expect(reader.time()).toBe(Date.parse('2025-04-05T06:07:08.123Z'));
  });

  test.each([
    [['listening on port 80', `x | ${SSHD}`]],
    [[PROBE, `x | ${SSHD}`]],
    [[`app-1 | x | ${SSHD}`]],
    [[JSON.stringify({ log: `x | ${SSHD}\n`, stream: 'stdout' })]],
    [[`Mar  3 10:00:00 gate app[7]: x | ${SSHD}`]],
  ])("is a client's text in %j", (lines) => expect(blamed(...lines)).toBeUndefined());
});

test.each([
  `\x1b[1;32m${PROBE}\x1b[0m`,
  JSON.stringify({ log: `\x1b[31m${SSHD}\x1b[m\n`, stream: 'stdout' }),
  JSON.stringify({ SYSLOG_IDENTIFIER: 'sshd', MESSAGE: [...Buffer.from(`\x1b[31m${FAILURE}\x1b[0m`)] }),
  SSHD.replace(FAILURE, `#033[31m${FAILURE}#033[0m`),
  SSHD.replace(FAILURE, `\x1b[31m${FAILURE}\x1b[0m`),
  `${SSHD}#015`,
])('reads %j, also in a long run', (line) => {
  expect([blamed(line), blamed(...Array(300).fill(line))]).toEqual([CLIENT, CLIENT]);
});

test.each([
  ['déc.', 11],
  ['d\ufffdc.', 11],
  ['juil.', 6],
  ['Mär', 2],
  ['ene', 0],
  ['paź', 9],
  ['мая', 4],
  ['marras', 10],
  [' 8月', 7],
])('the month %s', (name, index) => {
  const reader = readerOf();
  expect(reader.read(SSHD.replace('Mar', name)).ip).toBe(CLIENT);
  expect(new Date(reader.time()).getMonth()).toBe(index);
});

test.each(['a', ' ', 'a | ', '\x1b[', '\x1b[1;', '#033[1', 'é'])('the work stays linear in a line of %j', (piece) => {
  for (const start of ['', 'a', 'Mar  3 10:00:00 gate sshd[7]: '])
    expect(backtracksTooMuch(() => readerOf().read(start.padEnd(16_000, piece)))).toEqual([]);
});
