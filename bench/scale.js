// A real gatherer and Redis under simulated hunters, which use the hunter's own uplink with state in memory.
//   node bench/scale.js ingest [SECONDS] [EVENTS A SECOND] | fan-out [HUNTERS] | hunter [BLOCKS] [MINUTES]
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { loadConfig } from '@bad-ips/core/config/load';
import { formatIpv4 } from '@bad-ips/core/net/address';
import { createLog } from '@bad-ips/core/platform/log';
import { putFleetBlock } from '../apps/gatherer/dist/blocks/fleet-blocks.js';
import { openGatherer } from '../apps/gatherer/dist/gatherer.js';
import { enroll } from '../apps/gatherer/dist/transport/enroll.js';
import { Uplink } from '../apps/hunter/dist/fleet/uplink.js';
import { HunterStore } from '../apps/hunter/dist/store/state.js';
import { startFleet } from '../test/support/fleet.js';
import { Sandbox, until } from '../test/support/processes.js';

const sandbox = new Sandbox();
const gathererConfig = 'hunter_blocks_per_hour = 1000000';
const fleet = await startFleet(sandbox, { hunters: [], gathererConfig });
const config = loadConfig(fleet.gatherer.configFile);
const log = Object.assign(await createLog(config), { level: 'silent' });
const gatherer = openGatherer({ config, log });
const count = (query) => gatherer.db.prepare(query).pluck().get();
/** From the range that is reserved for benchmarks. */
const address = (number) => formatIpv4(0xc612_0000 + (number % 131_072));

function block(number) {
  const until = Date.now() + 86_400_000;
  putFleetBlock(gatherer, {
    key: address(number),
    until,
    origin: 'review',
    service: 'ssh',
    reason: '20 failed logins for 12 accounts that do not exist',
    confidence: 90,
    flagged: false,
  });
}

function cpuSeconds({ daemon }) {
  const fields = readFileSync(`/proc/${daemon.child.pid}/stat`, 'utf8').split(') ')[1].split(' ');
  // User and system time, of the process and of the children that it has waited for.
  return fields.slice(11, 15).reduce((sum, ticks) => sum + Number(ticks), 0) / 100;
}

async function simulate(size) {
  const hunters = [];
  const ignore = () => {};
  for (let i = 0; i < size; i++) {
    const { token } = await enroll(gatherer, `h${i}`, { actor: 'bench' });
    hunters.push({ token, state: new HunterStore(':memory:') });
  }
  for (const hunter of hunters) {
    const applied = () => {
      hunter.appliedAt = performance.now();
    };
    const status = () => ({ version: 'bench', firewall: 'none' });
    // Starting from the present spares one process from checking a thousand enrolments a thousand times.
    hunter.state.mirror.applySnapshot(gatherer.feed.head(), []);
    hunter.uplink = new Uplink({ ...hunter, log, status, applied, replaced: applied, forged: ignore, failed: ignore });
    sandbox.defer(() => hunter.uplink.stop());
  }
  await until('every hunter to report', () => count('SELECT count(*) FROM members WHERE serial > 1') === size, 120_000);
  return hunters;
}

/** Each attacker fails ten times and is blocked at the fifth, so one event in eleven makes a fleet block. */
async function ingest(seconds = 60, rate = 10_000) {
  const hunters = await simulate(4);
  const start = performance.now();
  const cpu = cpuSeconds(fleet.gatherer);
  let attackers = 0;
  const backlogs = [];
  while (performance.now() - start < seconds * 1000) {
    const { state, uplink } = hunters[backlogs.length % hunters.length];
    state.db.transaction(() => {
      for (; attackers * 11 < ((performance.now() - start) / 1000) * rate; attackers++) {
        const ip = address(attackers);
        const common = { at: Date.now(), service: 'ssh', rule: 'ssh/failed-password' };
        for (let i = 0; i < 10; i++) {
          const line = `sshd[4242]: Failed password for invalid user guess${i} from ${ip} port 50000 ssh2`;
          state.outbox.add({
            ...common,
            type: 'finding',
            ip,
            kind: 'failure',
            weight: 1,
            user: `guess${i}`,
            unknownUser: true,
            line,
          });
          if (i === 4)
            state.outbox.add({
              ...common,
              type: 'block',
              target: ip,
              until: common.at + 3_600_000,
              reason: '5 failures',
            });
        }
      }
    })();
    uplink.wake(true);
    backlogs.push(attackers * 11 - count('SELECT total(stored) FROM outboxes'));
    await sleep(50);
  }
  const thirds = [1, 2, 3].map((third) => backlogs[Math.floor((backlogs.length * third) / 3) - 1]);
  console.log(
    `${Math.round((attackers * 11 - backlogs.at(-1)) / seconds)} events a second stored and reviewed for ${seconds} s`,
  );
  console.log(
    `backlog after each third: ${thirds.join(', ')} events; gatherer at ${Math.round(((cpuSeconds(fleet.gatherer) - cpu) / seconds) * 100)}% of a core`,
  );
  await until('every attacker to be blocked', () => count('SELECT count(*) FROM fleet_blocks') === attackers, 120_000);
}

async function fanOut(size = 1000) {
  const hunters = await simulate(size);
  const everyoneHas = (number) => () =>
    hunters.every(({ state }) => state.mirror.entries.get('block', address(number)));
  const delays = [];
  for (let round = 0; round < 5; round++) {
    const start = performance.now();
    block(round);
    await until('the block to spread', everyoneHas(round));
    delays.push(
      Math.round(hunters.map(({ appliedAt }) => appliedAt - start).sort((a, b) => a - b)[Math.ceil(size * 0.99) - 1]),
    );
    await sleep(500);
  }
  console.log(`a block reached 99% of ${size} hunters in ${delays.join(', ')} ms`);
  await fleet.redis.stop('SIGKILL');
  block(5);
  await sandbox.startRedis({ port: fleet.redis.port });
  const [start, restartedAt] = [performance.now(), Date.now()];
  await until('everyone to recover', everyoneHas(5), 120_000);
  await until(
    'everyone to report',
    () => count(`SELECT count(*) FROM members WHERE last_seen > ${restartedAt}`) === size,
    120_000,
  );
  console.log(
    `after Redis restarted empty, all had the next block and had reported in ${Math.round(performance.now() - start)} ms`,
  );
}

/** Needs root: the hunter runs nftables in a network namespace of its own, and reaches Redis by a unix socket. */
async function hunter(blocks = 100_000, minutes = 2) {
  for (let first = 0; first < blocks; first += 200) {
    gatherer.feed.transact(() => {
      for (let number = first; number < first + 200; number++) block(number);
    });
  }
  const prefix = ['unshare', '-n'];
  const node = await fleet.addHunter('big', {
    prefix,
    config: `firewall = nftables\n[global]\nredis_url = unix://${fleet.redis.socket}`,
  });
  await until(
    'the blocks to arrive',
    () => node.query('hunter', "SELECT count(*) AS n FROM entries WHERE kind = 'block'")[0].n === blocks,
    120_000,
  );
  const megabytes = (name) => {
    const status = readFileSync(`/proc/${node.daemon.child.pid}/status`, 'utf8');
    return Math.round(Number(new RegExp(`${name}:\\s*(\\d+)`).exec(status)[1]) / 1024);
  };
  await sleep(5000);
  console.log(`taking them from a snapshot peaked at ${megabytes('VmHWM')} MB`);
  await node.daemon.stop();
  await node.start();
  await sleep(10_000);
  // Each minute is shown, since V8 compacts its heap in the first one after a start.
  const percents = [];
  while (percents.length < minutes) {
    const cpu = cpuSeconds(node);
    await sleep(60_000);
    percents.push(((cpuSeconds(node) - cpu) / 0.6).toFixed(2));
  }
  const { entries } = (await node.json('status')).hunter.firewall;
  console.log(
    `${entries} firewall entries: ${megabytes('VmRSS')} MB (peak ${megabytes('VmHWM')}), idle at ${percents.join(', ')}% of a core in each minute`,
  );
}

try {
  const [mode = 'ingest', ...numbers] = process.argv.slice(2);
  await { ingest, 'fan-out': fanOut, hunter }[mode](...numbers.map(Number));
} finally {
  await sandbox.close();
}
