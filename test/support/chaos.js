import { deepStrictEqual, match } from 'node:assert';
import { rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { sshFailures } from './fleet.js';
import { startGuardedFleet } from './guarded-fleet.js';
import { run, until } from './processes.js';

const SQLITE = createRequire(import.meta.url).resolve('better-sqlite3');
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
  const fillDisk = async (node) => {
    const { host, stateDir } = node;
    // A write-ahead log that starts over needs no new room, so it is cut back first.
    await inDatabase(node, 'PRAGMA wal_checkpoint(TRUNCATE)');
    await host.sh(`cat /dev/zero > ${stateDir}/filler 2>/dev/null || true`);
    return () => host.sh(`rm ${stateDir}/filler`);
  };
  const limitRedis = (bytes) => fleet.store.sh(`redis-cli -h ${fleet.store.address} config set maxmemory ${bytes}`);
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
    'Redis out of memory': async () => {
      await limitRedis(1);
      return () => limitRedis(0);
    },
    'a full disk on a hunter': fillDisk,
    'a full disk on the gatherer': () => fillDisk(fleet.gatherer),
    'a failing firewall command': async ({ host }) => {
      const broken = join(sandbox.dir, 'broken-nft');
      writeFileSync(broken, '#!/bin/sh\necho out of order >&2\nexit 1\n', { mode: 0o755 });
      await host.sh(`mount --bind ${broken} "$(command -v nft)"`);
      return () => host.sh('umount -l "$(command -v nft)"').then(() => rmSync(broken));
    },
  };
}

/** The disk is seen only from inside the node's namespace. */
async function inDatabase({ prefix, stateDir, role }, query) {
  const script = `const [file, query] = process.argv.slice(1);
    console.log(JSON.stringify(require(${JSON.stringify(SQLITE)})(file).prepare(query).pluck().all()))`;
  const file = join(stateDir, role, `${role}.db`);
  const { code, stdout, stderr } = await run([...prefix, process.execPath, '-e', script, file, query]);
  if (code !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

async function kernelOf({ host }) {
  return [...new Set((await host.sh('nft list ruleset')).match(/198\.1[89]\.\d+\.\d+/g))].sort();
}

/**
 * Runs faults in a seeded order against a fleet in namespaces with real nftables, with attacks and unblocks during each.
 * Throws unless, within 15 s of each recovery, every event is stored once and every kernel holds the gatherer's list
 * plus that hunter's own blocks.
 */
export async function runChaos(sandbox, { seed, rounds, report = () => {} }) {
  const random = seeded(seed);
  // Each node gets a small disk of its own, so that it can be filled.
  const mountDisk = ({ host, stateDir }) => host.sh(`mkdir ${stateDir}; mount -t tmpfs -o size=128m none ${stateDir}`);
  const fleet = await startGuardedFleet(sandbox, ['nftables', 'nftables'], {
    prepare: mountDisk,
    prepareGatherer: mountDisk,
  });
  const { gatherer, hunters } = fleet;
  const faults = Object.entries(faultsOf(fleet, sandbox));
  const blocked = new Set();
  const own = new Map(hunters.map((hunter) => [hunter, []]));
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
    // A block with no evidence behind it stays on its host. Each hunter keeps its last two.
    const owner = hunters[random(hunters.length)];
    own.get(owner).push(`198.19.${round >> 8}.${round & 255}`);
    await owner.command('block', own.get(owner).at(-1));
    if (own.get(owner).length > 2) await owner.command('unblock', own.get(owner).shift());
    for (const hunter of hunters) attack(hunter);
    await sleep(random(60));
    const recover = await fault(hunters[random(hunters.length)]);
    for (const hunter of hunters) attack(hunter);
    if (settled.length > 0) {
      const lifted = settled[random(settled.length)];
      const { code, stderr } = await gatherer.attempt('unblock', lifted);
      if (code === 0) blocked.delete(lifted);
      else match(`${name}: ${stderr}`, /^a full disk on the gatherer: bad_ips: .*full.*\n$/);
    }
    await sleep(random(2500));
    await recover();

    const recoveredAt = Date.now();
    const wanted = [...blocked].sort();
    let mismatch;
    const holds = async () => {
      const [[events], list, ...kernels] = await Promise.all([
        inDatabase(gatherer, 'SELECT count(*) FROM evidence WHERE weight > 0'),
        inDatabase(gatherer, "SELECT key FROM entries WHERE kind = 'block' ORDER BY key"),
        ...hunters.map(kernelOf),
      ]);
      try {
        deepStrictEqual(
          { events, list, kernels },
          {
            events: attacks * FAILURES,
            list: wanted,
            kernels: hunters.map((each) => [...wanted, ...own.get(each)].sort()),
          },
        );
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
