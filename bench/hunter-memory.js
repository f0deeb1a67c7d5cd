// Floods a live hunter with distinct addresses, among which one attacker tries five times:
// node bench/hunter-memory.js [ADDRESSES]. It must block that attacker alone, and stay under 250 MB.

import { writeFileSync } from 'node:fs';
import { appendFile } from 'node:fs/promises';
import { join } from 'node:path';
import { formatIpv4 } from '@bad-ips/core/net/address';
import { BAD_IPS, Sandbox, until } from '../test/support/processes.js';
import { megabytes } from './readings.js';

const ADDRESSES = Number(process.argv[2] ?? 5_000_000);
const BATCH = 10_000;
const ATTACKER = '203.0.113.7';
const LAST = '203.0.113.8';
const sandbox = new Sandbox();
const [log, config] = ['auth.log', 'badips.conf'].map((name) => join(sandbox.dir, name));
const failure = (ip) => `Mar  3 10:00:00 gate sshd[7]: Failed password for administrator1 from ${ip} port 4022 ssh2\n`;

try {
  writeFileSync(log, '');
  writeFileSync(
    config,
    `[global]\nstate_dir = ${sandbox.dir}/state\noffline = 1\nprotect_private_ranges = 0\n` +
      `[hunter]\nfile_sources = ${log}\nfirewall = none\nlisten = off\nfind_time = 1h\n`,
  );
  const hunter = sandbox.start([...BAD_IPS, '--config', config, 'hunter']);
  await hunter.waitFor(/auth\.log/);
  const start = performance.now();
  let tries = 0;
  for (let first = 0; first < ADDRESSES; first += BATCH) {
    const lines = Array.from({ length: BATCH }, (_, i) => failure(formatIpv4(0x0a000000 + first + i)));
    if (first >= (tries * ADDRESSES) / 4) {
      lines.push(failure(ATTACKER));
      tries++;
    }
    await appendFile(log, lines.join(''));
  }
  await appendFile(log, failure(ATTACKER).repeat(5 - tries) + failure(LAST).repeat(5));
  const blocked = () =>
    [...(hunter.stdout + hunter.stderr).matchAll(/blocked ([\d.]+) (?:for|at ssh only)/g)].map(([, ip]) => ip);
  await until('the last line to be read', () => blocked().includes(LAST), 1_200_000);

  const peak = megabytes(hunter.child.pid, 'VmHWM');
  const seconds = (performance.now() - start) / 1000;
  console.log(`${ADDRESSES} addresses in ${seconds.toFixed(0)} s, peak ${peak} MB; blocked ${blocked()}`);
  process.exitCode = peak < 250 && blocked().join() === [ATTACKER, LAST].join() ? 0 : 1;
} finally {
  await sandbox.close();
}
