import { deepStrictEqual } from 'node:assert';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { sshFailures } from './fleet.js';
import { startGuardedFleet } from './guarded-fleet.js';
import { until } from './processes.js';

const FAILURES = 8;
const RECOVERY = 15_000;

function seeded(seed) {
  let state = seed;
  return (below) => {
    state = (state * 48_271 + 11) % 2_147_483_647;
    return (state >> 8) % below;
  };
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
      await fleet.hub.sh(`ip link set ${name} nomaster`);
      return () => fleet.hub.sh(`ip link set ${name} master lan`);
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
  // Each hunter gets a small disk of its own, so that it can be filled.
  const mountDisk = ({ host, stateDir }) => host.sh(`mkdir ${stateDir}; mount -t tmpfs -o size=32m none ${stateDir}`);
  const fleet = await startGuardedFleet(sandbox, ['nftables', 'nftables'], mountDisk);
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
