import { utimesSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Config } from '@bad-ips/core/config/schema';
import { roleDir } from '@bad-ips/core/config/state-dir';
import { type Database, writeTransaction } from '@bad-ips/core/platform/database';
import { isLocked, lockFile, tryLock } from '@bad-ips/core/platform/lock';
import type { Log } from '@bad-ips/core/platform/log';
import { every, type Service } from '@bad-ips/core/platform/service';
import { SECOND } from '@bad-ips/core/text/duration';
import { UserError } from '@bad-ips/core/text/user-error';
import { DesiredSet } from '../blocking/desired-set.ts';
import type { Enforcer } from '../firewall/enforcer.ts';
import { openEnforcer } from '../firewall/open.ts';
import { usedBackEnd } from '../firewall/used-back-end.ts';
import { tryWatch } from '../sources/watch.ts';
import { readMeta, writeMeta } from '../store/meta.ts';
import type { Host } from './orders.ts';

/**
 * A command writes its order to the database; this gets it from there into the kernel. Orders are numbered, so that
 * one write of the firewall confirms all that came before it.
 */

/** For when the daemon misses the nudge. */
const POLL_INTERVAL = 2 * SECOND;
const PATIENCE = 60 * SECOND;

/** A command touches the daemon's lock file to wake it. */
function bellOf(config: Config): string {
  return lockFile(roleDir(config, 'hunter'));
}

function numberOf(db: Database, key: 'order' | 'order_done'): number {
  return Number(readMeta(db, key)) || 0;
}

function tryFirewallLock(config: Config): Service | undefined {
  return tryLock(join(roleDir(config, 'hunter'), 'firewall.lock'));
}

/** One process writes the firewall at a time. A starting daemon waits here for a command that does. */
export async function lockFirewall(config: Config): Promise<Service> {
  for (const deadline = performance.now() + PATIENCE; performance.now() < deadline; await sleep(20)) {
    const lock = tryFirewallLock(config);
    if (lock) return lock;
  }
  throw new UserError('another bad_ips command keeps writing to the firewall');
}

/** `rebuild` gives the enforcer what the database holds now. */
async function confirmOrders(db: Database, rebuild: () => Enforcer): Promise<void> {
  const order = numberOf(db, 'order');
  if (order === numberOf(db, 'order_done')) return;
  const enforcer = rebuild();
  await enforcer.settled();
  if (!db.open) return;
  writeMeta(db, 'order_error', enforcer.health().error ?? null);
  writeMeta(db, 'order_done', order);
}

/** The daemon's side. */
export function awaitOrders({ config, state }: Host, log: Log, rebuild: () => Enforcer): Service {
  const poll = every(POLL_INTERVAL, 'taking an order', log, () => confirmOrders(state.db, rebuild));
  const watcher = tryWatch(bellOf(config), poll.runNow);
  poll.runNow();
  return {
    stop() {
      watcher?.close();
      return poll.stop();
    },
  };
}

/** Blocks outlive the daemon, so with none running the command writes to the firewall itself. */
async function standIn({ config, state }: Host, log: Log): Promise<void> {
  const lock = tryFirewallLock(config);
  if (!lock) return;
  let enforcer: Enforcer | undefined;
  try {
    const opened = await openEnforcer({ config, log, dryRun: !usedBackEnd(state.db), db: state.db });
    enforcer = opened;
    await confirmOrders(state.db, () => {
      new DesiredSet(config, state, opened);
      return opened;
    });
  } finally {
    await enforcer?.stop();
    await lock.stop();
  }
}

/** The command's side. It looks again and again, since the daemon may be starting, reloading or stopping. */
export async function handOver(host: Host, log: Log): Promise<void> {
  const { config, state } = host;
  const order = writeTransaction(state.db, () => {
    const next = numberOf(state.db, 'order') + 1;
    writeMeta(state.db, 'order', next);
    return next;
  });
  for (const deadline = performance.now() + PATIENCE; numberOf(state.db, 'order_done') < order; await sleep(20)) {
    if (performance.now() > deadline) throw new UserError('the change is saved, but the hunter has not confirmed it');
    if (isLocked(roleDir(config, 'hunter'))) utimesSync(bellOf(config), new Date(), new Date());
    else await standIn(host, log);
  }
  const error = readMeta(state.db, 'order_error');
  if (error) throw new UserError(`the change is saved, but ${error}`);
}
