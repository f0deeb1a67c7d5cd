// Times `scan` as a whole process beside sshg-parser and fail2ban-regex:
// node bench/scan-speed.js PATH [--quick], where PATH holds OpenSSH_2k.log and web-access.log.
// --quick leaves out fail2ban-regex and the run with ten times the input.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BAD_IPS, Sandbox } from '../test/support/processes.js';
import { sshLog, webLog } from './long-logs.js';
import { fail2banRegex, sshgParser } from './peers.js';

const [folder, quick] = process.argv.slice(2);
if (!folder) {
  console.error('usage: node bench/scan-speed.js PATH [--quick]');
  process.exit(2);
}
const sandbox = new Sandbox();

/** The median wall time in seconds. */
function time(runs, argv, { input = '/dev/null', output = '/dev/null' } = {}) {
  const times = Array.from({ length: runs }, () => {
    const start = performance.now();
    const { status } = spawnSync('sh', ['-c', `exec "$@" <"$0" >${output}`, input, ...argv], { stdio: 'inherit' });
    if (status !== 0) throw new Error(`${argv[0]} failed`);
    return (performance.now() - start) / 1000;
  });
  return times.sort((a, b) => a - b)[runs >> 1];
}

function report(name, lines, seconds, note = '') {
  console.log(`${name.padEnd(28)} ${seconds.toFixed(2)} s  ${Math.round(lines / seconds)} lines/s  ${note}`);
}

function timeScan(name, file, lines, runs) {
  const output = join(sandbox.dir, 'out');
  const seconds = time(runs, [...BAD_IPS, '--config', '/dev/null', 'scan', '--format', 'json', file], { output });
  const result = JSON.parse(readFileSync(output, 'utf8'));
  if (result.lines !== lines || result.recognised !== lines) throw new Error(`${name}: lines were not recognised`);
  report(name, lines, seconds, `${result.blocks.length} blocks`);
  return { seconds, blocks: result.blocks.length };
}

function reportPeer(name, lines, theirs, ours) {
  report(name, lines, theirs, `scan is ${(theirs / ours).toFixed(1)} times as fast`);
}

/** sshg-parser's output is thrown away, which is its best case. */
function timeSsh(lines, runs) {
  const input = sshLog(folder, sandbox.dir, lines);
  const { seconds, blocks } = timeScan(`scan, ${lines / 1e6} million of sshd`, input, lines, runs);
  if (blocks < lines / 400) throw new Error('the brute-forcers were not blocked');
  reportPeer('sshg-parser', lines, time(runs, [sshgParser()], { input }), seconds);
  return { input, seconds };
}

try {
  const { input, seconds } = timeSsh(1e6, 3);
  if (!quick) reportPeer('fail2ban-regex', 1e6, time(1, fail2banRegex(input, 'sshd')), seconds);
  timeScan('scan, 1 million of the web', webLog(folder, sandbox.dir, 1e6), 1e6, quick ? 1 : 3);
  if (!quick) timeSsh(1e7, 3);
} finally {
  await sandbox.close();
}
