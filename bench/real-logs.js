// Scores `scan` on labelled logs, with fail2ban's stock filters beside it: node bench/real-logs.js PATH [--misses].
// --alone leaves fail2ban out, which takes most of the time.
// PATH holds NAME.log.gz and NAME.json, which lists the `hostile` and the `honest` addresses.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { targetOf } from '@bad-ips/core/net/address';
import { isWithin } from '@bad-ips/core/net/target';
import { badIps } from '../test/support/processes.js';

const GOALS = { web: 0.9, ssh: 0.95 };
/** The stock jails that read such a log, each with its `maxretry`. apache-fakegooglebot needs DNS, and is left out. */
const JAILS = {
  ssh: { sshd: 5 },
  web: { 'nginx-botsearch': 5, 'nginx-bad-request': 5, 'apache-badbots': 1, 'php-url-fopen': 5 },
};
const FIND_SECONDS = 600;

const folder = process.argv[2];
if (!folder) {
  console.error('usage: node bench/real-logs.js PATH [--misses] [--alone]');
  process.exit(2);
}
const scratch = mkdtempSync(join(tmpdir(), 'bad-ips-real-'));
process.on('exit', () => rmSync(scratch, { recursive: true }));
const config = join(scratch, 'badips.conf');
writeFileSync(config, `[global]\noffline = 1\nstate_dir = ${join(scratch, 'state')}\n`);

async function scan(file) {
  const { code, stdout, stderr } = await badIps(['--config', config, 'scan', '--format', 'json', file]);
  if (code !== 0) throw new Error(stderr);
  const { blocks, networks } = JSON.parse(stdout);
  return {
    targets: new Set(blocks.map(({ target }) => target)),
    everyPort: new Set(blocks.flatMap(({ target, scope }) => (scope === 'all' ? target : []))),
    prefixes: networks.flatMap(({ prefix, blocked }) => (blocked ? prefix : [])),
  };
}

function bannedByFail2ban(file, kind) {
  const banned = new Set();
  for (const [filter, retries] of Object.entries(JAILS[kind])) {
    const args = ['--usedns=no', '--out', '<ip> <time>', file, filter];
    const failures = new Map();
    for (const row of execFileSync('fail2ban-regex', args, { encoding: 'utf8', maxBuffer: 2 ** 28 }).split('\n')) {
      const [ip, time] = row.split(' ');
      if (!time) continue;
      const recent = [...(failures.get(ip) ?? []), Number(time)].filter((at) => time - at <= FIND_SECONDS);
      failures.set(ip, recent.slice(-retries));
      if (recent.length >= retries) banned.add(ip);
    }
  }
  return banned;
}

const rows = {};
const totals = { web: { hostile: 0, blocked: 0 }, ssh: { hostile: 0, blocked: 0 } };
let wronglyHit = 0;
for (const labels of readdirSync(folder).filter((name) => name.endsWith('.json'))) {
  const name = labels.slice(0, -'.json'.length);
  const { hostile, honest } = JSON.parse(readFileSync(join(folder, labels), 'utf8'));
  const text = gunzipSync(readFileSync(join(folder, `${name}.log.gz`)));
  const file = join(scratch, 'labelled.log');
  writeFileSync(file, text);
  const kind = text.subarray(0, 4096).includes(' sshd[') ? 'ssh' : 'web';
  const { targets, everyPort, prefixes } = await scan(file);
  const banned = process.argv.includes('--alone') ? undefined : bannedByFail2ban(file, kind);
  const missed = hostile.filter((ip) => !targets.has(targetOf(ip)));
  const hit = honest.filter((ip) => targets.has(targetOf(ip)));
  const inNetworks = honest.filter((ip) => prefixes.some((prefix) => isWithin(prefix, ip)));
  rows[name] = {
    hostile: hostile.length,
    blocked: hostile.length - missed.length,
    'on every port': hostile.filter((ip) => everyPort.has(targetOf(ip))).length,
    'by fail2ban': banned && hostile.filter((ip) => banned.has(ip)).length,
    honest: honest.length,
    hit: hit.length,
    'in blocked networks': inNetworks.length,
    'hit by fail2ban': banned && honest.filter((ip) => banned.has(ip)).length,
  };
  totals[kind].hostile += hostile.length;
  totals[kind].blocked += hostile.length - missed.length;
  wronglyHit += new Set([...hit, ...inNetworks]).size;
  if (process.argv.includes('--misses')) console.log(name, { missed, hit, inNetworks });
}

console.table(rows);
for (const [kind, { hostile, blocked }] of Object.entries(totals)) {
  console.log(`${kind}: ${blocked} of ${hostile} hostile addresses blocked; the goal is ${100 * GOALS[kind]}%`);
  if (!(blocked / hostile >= GOALS[kind])) process.exitCode = 1;
}
console.log(`${wronglyHit} honest addresses in a block or a blocked network; the goal is 0`);
if (wronglyHit > 0) process.exitCode = 1;
