import { deepStrictEqual } from 'node:assert';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Node, sshFailures } from './fleet.js';
import { run, until } from './processes.js';

const FAILURES = 8;
const RECOVERY = 15_000;
const REDIS = '192.0.2.1';

function seeded(seed) {
  let state = seed;
  return (below) => {
    state = (state * 48_271 + 11) % 2_147_483_647;
    return (state >> 8) % below;
  };
}

async function must(argv) {
  const { code, stdout, stderr } = await run(argv);
  if (code !== 0) throw new Error(`${argv.join(' ')}: ${stderr}`);
  return stdout;
}

/** A process that holds a network and mount namespace open; both end with it. */
async function makeHost(sandbox) {
  const holder = sandbox.start([
    'unshare',
    '-n',
    '-m',
    'sh',
    '-c',
    'ip link set lo up && echo made && exec sleep infinity',
  ]);
  await holder.waitFor(/made/);
  const prefix = ['nsenter', '-t', `${holder.child.pid}`, '-n', '-m'];
  return { pid: holder.child.pid, prefix, sh: (script) => must([...prefix, 'sh', '-ec', script]) };
}

async function startNetwork(sandbox) {
  const control = await makeHost(sandbox);
  await control.sh(`ip link add lan type bridge; ip addr add ${REDIS}/24 dev lan; ip link set lan up`);
  const fleet = {
    control,
    async startRedis() {
      fleet.redis = sandbox.start([
        ...control.prefix,
        'redis-server',
        '--bind',
        REDIS,
        '--protected-mode',
        'no',
        '--save',
        '',
      ]);
      await fleet.redis.waitFor(/ready to accept/i);
    },
  };
  await fleet.startRedis();
  fleet.gatherer = new Node(sandbox, 'gatherer', control).configure(`[global]\nredis_url = redis://${REDIS}`);
  await fleet.gatherer.start('gatherer');
  fleet.hunters = [];
  for (const [index, name] of ['alpha', 'beta'].entries()) {
    const host = await makeHost(sandbox);
    await control.sh(
      `ip link add ${name} type veth peer name eth0 netns ${host.pid}; ip link set ${name} master lan up`,
    );
    await host.sh(`ip addr add 192.0.2.${index + 2}/24 dev eth0; ip link set eth0 up`);
    const hunter = Object.assign(new Node(sandbox, name, host), { host });
    // A small disk of its own, so that it can be filled.
    await host.sh(`mkdir ${hunter.stateDir}; mount -t tmpfs -o size=32m none ${hunter.stateDir}`);
    hunter.configure(`firewall = nftables\ntoken = ${await fleet.gatherer.command('enroll', name)}`);
    fleet.hunters.push(await hunter.start('hunter'));
  }
  return fleet;
}

/** Each fault starts when called, and gives what ends it. */
function faultsOf(fleet, sandbox) {
  const kill = async (node) => {
    await node.daemon.stop('SIGKILL');
    return () => node.start();
  };
  return {
    'kill -9 of a hunter': kill,
    'kill -9 of the gatherer': () => kill(fleet.gatherer),
    'Redis restarted empty': async () => {
      await fleet.redis.stop('SIGKILL');
      return fleet.startRedis;
    },
    'a partition': async ({ name }) => {
      await fleet.control.sh(`ip link set ${name} nomaster`);
      return () => fleet.control.sh(`ip link set ${name} master lan`);
    },
    'a full disk': async ({ host, stateDir }) => {
      await host.sh(`cat /dev/zero > ${stateDir}/filler 2>/dev/null || true`);
      return () => host.sh(`rm ${stateDir}/filler`);
    },
    'a failing firewall command': async ({ host }) => {
      const broken = join(sandbox.dir, 'broken-nft');
      writeFileSync(broken, '#!/bin/sh\necho out of order >&2\nexit 1\n', { mode: 0o755 });
      await host.sh(`mount --bind ${broken} "$(command -v nft)"`);
      return () => host.sh('umount -l "$(command -v nft)"').then(() => rmSync(broken));
    },
  };
}

async function kernelOf({ host }) {
  return [...new Set((await host.sh('nft list ruleset')).match(/198\.1[89]\.\d+\.\d+/g))].sort();
}

/**
 * Runs faults in a seeded order against a fleet in namespaces with real nftables, with attacks and unblocks during each.
 * Throws unless, within 15 s of each recovery, every event is stored once and every kernel holds the gatherer's list.
 */
export async function runChaos(sandbox, { seed, rounds, report = () => {} }) {
  const random = seeded(seed);
  const fleet = await startNetwork(sandbox);
  const { gatherer, hunters } = fleet;
  const faults = Object.entries(faultsOf(fleet, sandbox));
  const blocked = new Set();
  let attacks = 0;
  const attack = (hunter) => {
    attacks++;
    const ip = `198.18.${attacks >> 8}.${attacks & 255}`;
    hunter.log(sshFailures(ip, FAILURES));
    blocked.add(ip);
  };

  let deck = [];
  for (let round = 0; round < rounds; round++) {
    if (deck.length === 0) deck = [...faults];
    const [[name, fault]] = deck.splice(random(deck.length), 1);
    const settled = [...blocked];
    for (const hunter of hunters) attack(hunter);
    await sleep(random(60));
    const recover = await fault(hunters[random(hunters.length)]);
    for (const hunter of hunters) attack(hunter);
    if (settled.length > 0) {
      const lifted = settled[random(settled.length)];
      await gatherer.command('unblock', lifted);
      blocked.delete(lifted);
    }
    await sleep(random(2500));
    await recover();

    const recoveredAt = Date.now();
    const wanted = [...blocked].sort();
    let mismatch;
    const holds = async () => {
      const [{ events }] = gatherer.query('gatherer', 'SELECT count(*) AS events FROM evidence');
      const found = { events, list: gatherer.fleetBlocks(), kernels: await Promise.all(hunters.map(kernelOf)) };
      try {
        deepStrictEqual(found, { events: attacks * FAILURES, list: wanted, kernels: hunters.map(() => wanted) });
        return true;
      } catch (error) {
        mismatch = error.message;
        return sleep(200, false);
      }
    };
    await until(() => `recovery from ${name} (seed ${seed}, round ${round}): ${mismatch}`, holds, RECOVERY);
    report({ round, fault: name, recoveredIn: Date.now() - recoveredAt });
  }
}
