import { existsSync, readFileSync } from 'node:fs';
import type { Config } from '@bad-ips/core/config/schema';
import { asNumberOf } from '@bad-ips/core/net/target';
import { type Database, openCopy, writeTransaction } from '@bad-ips/core/platform/database';
import type { Log } from '@bad-ips/core/platform/log';
import { readMeta, writeMeta } from '@bad-ips/core/platform/meta';
import { databaseOf } from '@bad-ips/core/platform/roles';
import type { Entry } from '@bad-ips/core/protocol/feed';
import type { OrderOptions } from '@bad-ips/core/protocol/orders';
import { describeError, UserError } from '@bad-ips/core/text/user-error';
import { gathererHasRun } from '../roles.ts';
import { type EarlyOrder, earlyOrders } from './early.ts';

/** Release 0.1.0 put such orders into a gatherer's database, where no hunter ever saw them. */
function strayOrders(config: Config): EarlyOrder[] {
  const file = databaseOf(config, 'gatherer');
  if (!existsSync(file) || gathererHasRun(config)) return [];
  const db = openCopy(readFileSync(file));
  try {
    if (db.prepare('SELECT 1 FROM members').get()) return [];
    const query = `SELECT entry, actor, max(at) AS at FROM entries JOIN decisions ON target = key
      WHERE kind IN ('allow', 'block') AND until > ? GROUP BY kind, key`;
    return (db.prepare(query).all(Date.now()) as { entry: string; actor: string; at: number }[]).map(
      ({ entry, ...by }) => {
        const { kind, key, reason, until, ...rest }: Entry & { kind: 'allow' | 'block' } = JSON.parse(entry);
        return {
          ...by,
          action: kind,
          target: key,
          prefixes: 'prefixes' in rest ? rest.prefixes : [key],
          reason,
          until,
        };
      },
    );
  } finally {
    db.close();
  }
}

type Give = (order: EarlyOrder, options: OrderOptions) => unknown;

/** Gives each order once: the role remembers the latest that it has taken. */
function adopt(db: Database, orders: EarlyOrder[], log: Log, give: Give): void {
  writeTransaction(db, () => {
    const taken = readMeta<number>(db, 'early_orders') ?? 0;
    for (const order of orders.filter(({ at }) => at > taken).sort((a, b) => a.at - b.at)) {
      const { action, target, actor, reason, until, at } = order;
      try {
        give(order, { actor, reason, force: true, duration: until && Math.max(1, until - Date.now()) });
        log.info(`took over an order from before this start: ${action} ${target}`);
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        log.warn(`cannot take over the order ${action} ${target}: ${error.message}`);
      }
      writeMeta(db, 'early_orders', at);
    }
  });
}

export async function adoptOnGatherer(config: Config, log: Log): Promise<void> {
  const orders = earlyOrders(config).filter(({ local }) => !local);
  if (orders.length === 0) return;
  const { createGatherer } = await import('@bad-ips/gatherer/api/state');
  const give = await import('@bad-ips/gatherer/api/orders');
  const gatherer = createGatherer({ config, log });
  adopt(gatherer.db, orders, log, ({ action, target }, options) => give[action](gatherer, target, options));
  gatherer.close();
}

/** `inOwnFleet`: the gatherer beside it takes the orders that are not for this host alone. */
export async function adoptOnHunter(config: Config, log: Log, inOwnFleet: boolean): Promise<void> {
  const orders = earlyOrders(config).filter(({ local }) => local || !inOwnFleet);
  try {
    orders.push(...strayOrders(config));
  } catch (error) {
    log.debug(`no earlier orders were read from the gatherer's folder: ${describeError(error)}`);
  }
  if (orders.length === 0) return;
  const { openOrReplaceState } = await import('@bad-ips/hunter/api/state');
  const give = await import('@bad-ips/hunter/api/orders');
  const host = { config, state: openOrReplaceState(config, log) };
  adopt(host.state.db, orders, log, ({ action, target, prefixes }, options) => {
    // A hunter cannot refuse an AS by itself, but it can spare one.
    for (const each of action === 'allow' && asNumberOf(target) ? prefixes : [target])
      give[action](host, each, options);
  });
  host.state.close();
}
