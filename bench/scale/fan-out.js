// The fleet is set up as `init --fleet` does it: the private Redis, TLS, and a Redis user for each hunter.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { withRedis } from '@bad-ips/core/platform/redis';
import { gathererRedis } from '../../apps/gatherer/dist/transport/redis/address.js';
import { Node } from '../../test/support/fleet.js';
import { freePort, until } from '../../test/support/processes.js';
import { cpuSeconds, megabytes } from '../readings.js';
import { openBeside } from './gatherer.js';
import { address } from './simulated.js';

const ROUNDS = 5;
const JOINING_AT_ONCE = 100;
const IDLE = 20_000;
const PATIENCE = 300_000;

const sum = (values) => values.reduce((total, value) => total + value, 0);
const secondsSince = (start) => ((Date.now() - start) / 1000).toFixed(1);

function startCrowd(sandbox) {
  const child = fork(new URL('./crowd.js', import.meta.url));
  sandbox.defer(() => child.kill('SIGKILL'));
  const ask = async (...order) => {
    child.send(order);
    return (await once(child, 'message'))[0];
  };
  return { pid: child.pid, ask };
}

/** Gives a function that prints what each group of processes has used since. */
function meter(groups) {
  const cpuOf = (pids) => sum(pids.map((pid) => cpuSeconds(pid)));
  const start = Date.now();
  const before = Object.values(groups).map(cpuOf);
  return () => {
    for (const [index, [name, pids]] of Object.entries(groups).entries()) {
      const cpu = cpuOf(pids) - before[index];
      const percent = Math.round((cpu * 100_000) / (Date.now() - start));
      const memory = sum(pids.map((pid) => megabytes(pid)));
      console.log(`  ${name}: ${percent}% of a core (${cpu.toFixed(2)} s in ${secondsSince(start)} s), ${memory} MB`);
    }
  };
}

/** Has one hunter report an attacker, and gives the delays until each hunter had stored the block, in order. */
async function spread(crowds, target) {
  await Promise.all(crowds.map(({ ask }) => ask('expect', target)));
  const start = await crowds[0].ask('attack', target);
  const times = [];
  for (const { ask } of crowds) times.push(...(await until('the block to spread', () => ask('arrivals'), PATIENCE)));
  return times.map((time) => time - start).sort((a, b) => a - b);
}

export async function fanOut(sandbox, size = 1000) {
  const listen = `127.0.0.1:${await freePort()}`;
  const node = new Node(sandbox, 'gatherer');
  await node
    .configure(`[gatherer]\nlisten = ${listen}\nredis_listen = 127.0.0.1:${await freePort()}`)
    .start('gatherer');
  const { gatherer, count, enrollMany } = openBeside(node);
  const aboutRedis = async (field) => {
    const info = await withRedis(gathererRedis(gatherer), (redis) => redis.info());
    return Number(new RegExp(`^${field}:(\\d+)`, 'm').exec(info)[1]);
  };
  const untilReported = (hunters, where) =>
    until('the hunters to report', () => count(`SELECT count(*) FROM members WHERE ${where}`) >= hunters, PATIENCE);

  let start = Date.now();
  const tokens = await enrollMany(size);
  console.log(`enrolled ${size} hunters in ${secondsSince(start)} s`);
  const crowds = Array.from({ length: availableParallelism() }, () => startCrowd(sandbox));
  start = Date.now();
  for (let joined = 0; joined < size; joined += JOINING_AT_ONCE) {
    const { ask } = crowds[(joined / JOINING_AT_ONCE) % crowds.length];
    await ask('join', tokens.slice(joined, joined + JOINING_AT_ONCE), gatherer.feed.head());
    await untilReported(joined - JOINING_AT_ONCE, 'serial > 1');
  }
  await untilReported(size, 'serial > 1');
  const connections = await aboutRedis('connected_clients');
  console.log(`they joined in ${secondsSince(start)} s, and Redis holds ${connections} connections`);

  const groups = {
    gatherer: [node.daemon.child.pid],
    Redis: [await aboutRedis('process_id')],
    simulation: crowds.map(({ pid }) => pid),
  };
  const reports = () => count('SELECT total(serial) FROM members');
  const reportsBefore = reports();
  let printUsage = meter(groups);
  await sleep(IDLE);
  console.log(`idle, with ${Math.round(((reports() - reportsBefore) * 1000) / IDLE)} heartbeats a second:`);
  printUsage();

  printUsage = meter(groups);
  const rounds = [];
  while (rounds.length < ROUNDS) rounds.push(await spread(crowds, address(rounds.length)));
  const reached = (share) => rounds.map((delays) => delays[Math.ceil(size * share) - 1]).join(', ');
  console.log(`from one hunter's outbox, a block reached 99% in ${reached(0.99)} ms, and all in ${reached(1)} ms:`);
  printUsage();

  start = Date.now();
  await (await fetch(`http://${listen}/metrics`)).text();
  const scraped = Date.now();
  await node.command('status', '--format', 'json');
  console.log(`/metrics took ${scraped - start} ms, and the status command ${Date.now() - scraped} ms`);

  // The gatherer starts its Redis again, with no data.
  process.kill(groups.Redis[0], 'SIGKILL');
  start = Date.now();
  printUsage = meter({ gatherer: groups.gatherer, simulation: groups.simulation });
  const delays = await spread(crowds, address(ROUNDS));
  const [half, most] = [0.5, 0.99].map((share) => (delays[Math.ceil(size * share) - 1] / 1000).toFixed(1));
  await untilReported(size, `last_seen > ${start}`);
  console.log(`after Redis was killed, all had the next block and had reported in ${secondsSince(start)} s:`);
  printUsage();
  console.log(`  the block reached half of them ${half} s after its report, and 99% after ${most} s`);
  const pid = await aboutRedis('process_id');
  console.log(`  the new Redis: ${cpuSeconds(pid).toFixed(2)} s, ${megabytes(pid)} MB`);
}
