// A live hunter with nftables, in a network namespace, beside its peers. Needs root.
//   node bench/live.js PATH [sshd] [fleet] [web] [flood] [idle], where PATH holds OpenSSH_2k.log and web-access.log.
import { spawnSync } from 'node:child_process';
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Node, sshFailures } from '../test/support/fleet.js';
import { startGuardedFleet } from '../test/support/guarded-fleet.js';
import { makeHost, makeNetwork } from '../test/support/namespaces.js';
import { Sandbox, until } from '../test/support/processes.js';
import { sshLog, webLog } from './long-logs.js';
import { fail2banRegex, PEERS } from './peers.js';
import { childrenOf, megabytes } from './readings.js';

const LINES = 500_000;
const RUNS = 3;
const LAST = '203.0.113.200';
const [folder, ...chosen] = process.argv.slice(2);
if (!folder) {
  console.error('usage: node bench/live.js PATH [sshd] [fleet] [web] [flood] [idle]');
  process.exit(2);
}

async function startHunter(sandbox, name, host, config = () => '') {
  const node = Object.assign(new Node(sandbox, name, host), { host });
  return node.configure(`firewall = nftables\n${config(node)}`).start('hunter');
}

/** Seconds from when the lines are in the log until an attacker after them is in the kernel. */
async function workOff({ host, daemon, logFile }, file) {
  daemon.child.kill('SIGSTOP');
  appendFileSync(logFile, readFileSync(file));
  appendFileSync(logFile, sshFailures(LAST, 8));
  const start = performance.now();
  daemon.child.kill('SIGCONT');
  await until('the last line to be read', () => daemon.stderr.slice(-2000).includes(`blocked ${LAST}`), 120_000);
  await until('its block', () =>
    host.sh(`nft delete element inet bad_ips v4_32 { ${LAST} }; echo held`).catch(() => false),
  );
  const seconds = (performance.now() - start) / 1000;
  return { seconds, blocks: daemon.stderr.match(/"blocked /g).length };
}

/** `fleet` is `sshd` with a gatherer and Redis at work on the same cores. */
async function throughput(sandbox, name) {
  const file = (name === 'web' ? webLog : sshLog)(folder, sandbox.dir, LINES);
  const runs = [];
  while (runs.length < RUNS) {
    const run = new Sandbox();
    sandbox.defer(() => run.close());
    const [hunter] =
      name === 'fleet'
        ? (await startGuardedFleet(run, ['nftables'])).hunters
        : [await startHunter(run, 'hunter', await makeHost(run))];
    runs.push(await workOff(hunter, file));
    await run.close();
  }
  const { seconds, blocks } = runs.sort((a, b) => a.seconds - b.seconds)[RUNS >> 1];
  console.log(`${name}: ${Math.round(LINES / seconds)} lines a second (median of ${RUNS}), ${blocks} blocks`);
  if (name !== 'sshd') return;
  const [command, ...args] = fail2banRegex(file, 'sshd');
  const start = performance.now();
  if (spawnSync(command, args, { stdio: 'ignore' }).status !== 0) throw new Error('fail2ban-regex failed');
  const theirs = (performance.now() - start) / 1000;
  const times = (theirs / seconds).toFixed(1);
  console.log(`fail2ban-regex: ${Math.round(LINES / theirs)} lines a second; the hunter is ${times} times as fast`);
}

/** One log is far behind, while attackers turn up in another. */
async function flood(sandbox) {
  const { hub, addHost } = await makeNetwork(sandbox);
  const host = await addHost('host');
  const flooded = join(sandbox.dir, 'flooded.log');
  writeFileSync(flooded, '');
  const file = sshLog(folder, sandbox.dir, 6 * LINES);
  const sources = ({ logFile }) => `file_sources = ${flooded}, ${logFile}`;
  const [{ daemon, logFile }] = await Promise.all([
    startHunter(sandbox, 'hunter', host, sources),
    host.agent()('serve'),
  ]);
  const outside = hub.agent();
  await until('the host to answer', async () => (await outside('reach', [LAST], host)).length);
  appendFileSync(flooded, readFileSync(file));
  appendFileSync(flooded, sshFailures(LAST, 8));
  const times = [];
  while (!daemon.stderr.includes(`blocked ${LAST}`) && times.length < 100) {
    const ip = `203.0.113.${times.length + 1}`;
    times.push(...(await outside('timeBlock', logFile, sshFailures(ip, 8), ip, [host.address])));
  }
  const [middle, worst] = [times.length >> 1, -1].map((place) => Math.round(times.sort((a, b) => a - b).at(place)));
  console.log(
    `flood: ${times.length} attackers in another log were dropped in ${middle} ms (median), ${worst} at worst`,
  );
}

/** Each has followed an sshd log for a minute, and has blocked one attacker. The hunter's two listeners are on. */
async function idle(sandbox) {
  const host = await makeHost(sandbox);
  const { daemon, logFile } = await startHunter(sandbox, 'hunter', host, () => 'listen = 127.0.0.1:9471');
  const running = { hunter: [daemon] };
  for (const [name, { start }] of Object.entries(PEERS)) running[name] = await start(await makeHost(sandbox), logFile);
  appendFileSync(logFile, sshFailures(LAST, 8));
  await sleep(60_000);
  for (const [name, processes] of Object.entries(running)) {
    const pids = processes.flatMap(({ child }) => [child.pid, ...childrenOf(child.pid)]);
    const each = pids.map((pid) => `${readFileSync(`/proc/${pid}/comm`, 'utf8').trim()} ${megabytes(pid)} MB`);
    console.log(`idle ${name}: ${each.join(', ')}`);
  }
}

const MODES = { sshd: throughput, fleet: throughput, web: throughput, flood, idle };
for (const name of chosen.length > 0 ? chosen : Object.keys(MODES)) {
  const sandbox = new Sandbox();
  await MODES[name](sandbox, name).finally(() => sandbox.close());
}
