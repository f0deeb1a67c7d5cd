// Times `scan` as a whole process beside Debian's sshg-parser and fail2ban-regex, where they are installed:
// node bench/scan-speed.js PATH [--quick], where PATH holds OpenSSH_2k.log and web-access.log.
// --quick leaves out fail2ban-regex and the run with ten times the input.
import { spawnSync } from 'node:child_process';
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BAD_IPS, Sandbox } from '../test/support/processes.js';

const [folder, quick] = process.argv.slice(2);
if (!folder) {
  console.error('usage: node bench/scan-speed.js PATH [--quick]');
  process.exit(2);
}
const SSHG_PARSER = '/usr/libexec/sshguard/sshg-parser';
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const sandbox = new Sandbox();

/** Repeats a log, each copy with other addresses and at a later time. */
function repeat(name, lines, restamp) {
  const text = `${readFileSync(join(folder, name), 'utf8').trimEnd().replaceAll('\r', '')}\n`;
  const file = join(sandbox.dir, `${lines}-${name}`);
  for (let copy = 0; copy < lines / (text.split('\n').length - 1); copy++) {
    const shift = (_, head, c, d) => `${head}.${(+c + copy) % 256}.${(+d + (copy >> 8)) % 256}`;
    appendFileSync(file, restamp(text.replace(/\b(\d+\.\d+)\.(\d+)\.(\d+)\b/g, shift), copy));
  }
  // Otherwise the kernel writes the file out during the timed runs.
  spawnSync('sync', [file]);
  return file;
}

const two = (number) => String(number).padStart(2, '0');
const sshLog = (lines) =>
  repeat('OpenSSH_2k.log', lines, (text, copy) =>
    text.replace(/^Dec 10 (\d\d)/gm, (_, hour) => {
      const date = new Date(Date.UTC(2025, 0, 1, +hour + 6 * copy));
      return `${MONTHS[date.getUTCMonth()]} ${String(date.getUTCDate()).padStart(2)} ${two(date.getUTCHours())}`;
    }),
  );
const webLog = (lines) =>
  repeat('web-access.log', lines, (text, copy) =>
    text.replace(/\[(\d\d)\/May\/2015/g, (_, day) => {
      const date = new Date(Date.UTC(2015, 4, +day + 3 * copy));
      return `[${two(date.getUTCDate())}/${MONTHS[date.getUTCMonth()]}/${date.getUTCFullYear()}`;
    }),
  );

/** The median wall time in seconds. What the last run printed stays in the file `out`. */
function time(runs, argv, { input = '/dev/null', piped = false } = {}) {
  const script = `set -o pipefail; "$@" <"$0" ${piped ? '| cat' : ''} >${join(sandbox.dir, 'out')}`;
  const times = Array.from({ length: runs }, () => {
    const start = performance.now();
    const { status } = spawnSync('bash', ['-c', script, input, ...argv], { stdio: 'inherit' });
    if (status !== 0) throw new Error(`${argv[0]} failed`);
    return (performance.now() - start) / 1000;
  });
  return times.sort((a, b) => a - b)[runs >> 1];
}

function report(name, lines, seconds, note = '') {
  console.log(`${name.padEnd(28)} ${seconds.toFixed(2)} s  ${Math.round(lines / seconds)} lines/s  ${note}`);
}

function timeScan(name, file, lines, runs) {
  const seconds = time(runs, [...BAD_IPS, '--config', '/dev/null', 'scan', '--format', 'json', file], { piped: true });
  const result = JSON.parse(readFileSync(join(sandbox.dir, 'out'), 'utf8'));
  if (result.lines !== lines || result.recognised !== lines) throw new Error(`${name}: lines were not recognised`);
  report(name, lines, seconds, `${result.blocks.length} blocks`);
  return { seconds, blocks: result.blocks.length };
}

function reportPeer(name, lines, theirs, ours) {
  report(name, lines, theirs, `scan is ${(theirs / ours).toFixed(1)} times as fast`);
}

/** It writes each attack by itself, which costs more into a pipe, as sshguard runs it, than into a file. */
function timeSshguard(input, lines, runs, ours) {
  for (const piped of existsSync(SSHG_PARSER) ? [true, false] : []) {
    const theirs = time(runs, [SSHG_PARSER], { input, piped });
    reportPeer(`sshg-parser, into a ${piped ? 'pipe' : 'file'}`, lines, theirs, ours);
  }
}

try {
  const ssh = sshLog(1e6);
  const { seconds, blocks } = timeScan('scan, sshd', ssh, 1e6, quick ? 3 : 5);
  if (blocks < 2500) throw new Error('the brute-forcers were not blocked');
  timeSshguard(ssh, 1e6, quick ? 1 : 3, seconds);
  timeScan('scan, web', webLog(1e6), 1e6, quick ? 1 : 3);
  if (!quick) {
    if (existsSync('/usr/bin/fail2ban-regex')) {
      reportPeer('fail2ban-regex', 1e6, time(1, ['fail2ban-regex', ssh, 'sshd']), seconds);
    }
    const input = sshLog(1e7);
    const large = timeScan('scan, ten times the sshd', input, 1e7, 1);
    timeSshguard(input, 1e7, 1, large.seconds);
    console.log(`ten times the input takes ${(large.seconds / seconds).toFixed(1)} times as long`);
  }
} finally {
  await sandbox.close();
}
