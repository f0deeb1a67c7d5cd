import { existsSync } from 'node:fs';
import type { Config } from '@bad-ips/core/config/schema';
import { asNumberOf } from '@bad-ips/core/net/target';
import { type Database, writeTransaction } from '@bad-ips/core/platform/database';
import type { Log } from '@bad-ips/core/platform/log';
import { databaseOf } from '@bad-ips/core/platform/roles';
import type { OrderOptions } from '@bad-ips/core/protocol/orders';
import { describeError, UserError } from '@bad-ips/core/text/user-error';
import { gathererHasRun } from '../roles.ts';
import { type EarlyOrder, earlyOrders } from './early.ts';

/** Release 0.1.0 put such orders into a gatherer's database, where no hunter ever saw them. */
async function strayOrders(config: Config): Promise<EarlyOrder[]> {
  const file = databaseOf(config, 'gatherer');
  if (!existsSync(file) || gathererHasRun(config)) return [];
  return (await import('@bad-ips/gatherer/api/state')).readStrayOrders(file);
}

/** Where a role remembers the latest order that it has taken. */
interface Progress {
  db: Database;
  get(): number | undefined;
  set(at: number): void;
}

type Give = (order: EarlyOrder, options: OrderOptions) => unknown;

/** Gives each order once. */
function adopt(progress: Progress, orders: EarlyOrder[], log: Log, give: Give): void {
  writeTransaction(progress.db, () => {
    const taken = progress.get() ?? 0;
    for (const order of orders.filter(({ at }) => at > taken).sort((a, b) => a.at - b.at)) {
      const { action, target, prefixes, actor, reason, until, at } = order;
      try {
        give(order, {
          actor,
          reason,
          force: true,
          resolved: { [target]: prefixes },
          duration: until && Math.max(1, until - Date.now()),
        });
        log.info(`took over an order from before this start: ${action} ${target}`);
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        log.warn(`cannot take over the order ${action} ${target}: ${error.message}`);
      }
      progress.set(at);
    }
  });
}

export async function adoptOnGatherer(config: Config, log: Log): Promise<void> {
  const orders = earlyOrders(config).filter(({ local }) => !local);
  if (orders.length === 0) return;
  const { createGatherer } = await import('@bad-ips/gatherer/api/state');
  const give = await import('@bad-ips/gatherer/api/orders');
  const gatherer = createGatherer({ config, log });
  const { db, meta } = gatherer;
  const progress: Progress = { db, get: () => meta.get('early_orders'), set: (at) => meta.set('early_orders', at) };
  adopt(progress, orders, log, ({ action, target }, options) => give[action](gatherer, target, options));
  gatherer.close();
}

/** `inOwnFleet`: the gatherer beside it takes the orders that are not for this host alone. */
export async function adoptOnHunter(config: Config, log: Log, inOwnFleet: boolean): Promise<void> {
  const orders = earlyOrders(config).filter(({ local }) => local || !inOwnFleet);
  try {
    orders.push(...(await strayOrders(config)));
  } catch (error) {
    log.debug(`no earlier orders were read from the gatherer's folder: ${describeError(error)}`);
  }
  if (orders.length === 0) return;
  const { openOrReplaceState, readMeta, writeMeta } = await import('@bad-ips/hunter/api/state');
  const give = await import('@bad-ips/hunter/api/orders');
  const host = { config, state: openOrReplaceState(config, log) };
  const { db } = host.state;
  const progress: Progress = {
    db,
    get: () => readMeta(db, 'early_orders'),
    set: (at) => writeMeta(db, 'early_orders', at),
  };
  adopt(progress, orders, log, ({ action, target, prefixes }, options) => {
    // A hunter cannot refuse an AS by itself, but it can spare one.
    for (const each of action === 'allow' && asNumberOf(target) ? prefixes : [target])
      give[action](host, each, options);
  });
  host.state.close();
}
