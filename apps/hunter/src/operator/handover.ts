import { randomUUID } from 'node:crypto';
import { utimesSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Config } from '@bad-ips/core/config/schema';
import { roleDir } from '@bad-ips/core/config/state-dir';
import type { Log } from '@bad-ips/core/process/log';
import { every, type Service } from '@bad-ips/core/process/service';
import { UserError } from '@bad-ips/core/process/user-error';
import { lockFile, tryLock } from '@bad-ips/core/storage/lock';
import { readMeta, writeMeta } from '@bad-ips/core/storage/meta';
import { SECOND } from '@bad-ips/core/text/duration';
import { DesiredSet } from '../blocks/desired-set.ts';
import { openEnforcer } from '../firewall/open.ts';
import { tryWatch } from '../sources/watch.ts';
import type { Host } from './orders.ts';
import { lastDaemonState } from './status.ts';

/** A command writes its order to the database; this gets it from there into the kernel. */

/** For when the daemon misses the nudge. */
const POLL_INTERVAL = 2 * SECOND;
const PATIENCE = 10 * SECOND;

/** A command touches the daemon's lock file to wake it. */
function bellOf(config: Config): string {
  return lockFile(roleDir(config, 'hunter'));
}

/** The daemon's side. */
export function awaitOrders({ config, state: { db } }: Host, log: Log, enforce: () => Promise<void>): Service {
  let done = readMeta(db, 'order');
  const poll = every(POLL_INTERVAL, 'taking an order', log, async () => {
    const order = readMeta(db, 'order');
    if (order === done) return;
    await enforce();
    done = order;
    if (db.open) writeMeta(db, 'order_done', order);
  });
  const watcher = tryWatch(bellOf(config), poll.runNow);
  return {
    stop() {
      watcher?.close();
      return poll.stop();
    },
  };
}

/** The command's side. Blocks outlive the daemon, so with none running this writes to the firewall itself. */
export async function handOver({ config, state }: Host, log: Log): Promise<void> {
  const lock = tryLock(roleDir(config, 'hunter'));
  if (!lock) {
    const order = randomUUID();
    writeMeta(state.db, 'order', order);
    for (const deadline = Date.now() + PATIENCE; readMeta(state.db, 'order_done') !== order; await sleep(20)) {
      if (Date.now() > deadline) throw new UserError('the change is saved, but the hunter has not confirmed it');
      utimesSync(bellOf(config), new Date(), new Date());
    }
    return;
  }
  try {
    const dryRun = (lastDaemonState(state)?.firewall.backEnd ?? 'none') === 'none';
    const enforcer = await openEnforcer({ config, log, dryRun });
    new DesiredSet(config, state, enforcer);
    await enforcer.settled();
    const { error } = enforcer.health();
    await enforcer.stop();
    if (error) throw new UserError(`the change is saved, but the firewall refused it: ${error}`);
  } finally {
    await lock.stop();
  }
}
