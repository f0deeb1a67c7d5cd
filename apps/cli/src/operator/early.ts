import { chmodSync, existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Config } from '@bad-ips/core/config/schema';
import { makeStateDir, stateDir } from '@bad-ips/core/config/state-dir';
import { hostNameOf } from '@bad-ips/core/net/host-name';
import { parsePrefix } from '@bad-ips/core/net/prefix';
import { PrefixTable } from '@bad-ips/core/net/prefix-table';
import {
  asNumberOf,
  checkBlockIsSafe,
  checkBlockWidth,
  parseAllowTarget,
  parseBlockTarget,
} from '@bad-ips/core/net/target';
import { tryLock } from '@bad-ips/core/platform/lock';
import type { OrderOptions, OrderResult } from '@bad-ips/core/protocol/orders';
import { UserError } from '@bad-ips/core/text/user-error';
import { AllowList, configuredAllowed } from '@bad-ips/core/trust/allow-list';
import { hostAllowed } from '@bad-ips/core/trust/host-addresses';

/** Orders given before any role was set up. They wait in a file, and each role takes them when it starts. */

export type Action = 'block' | 'unblock' | 'allow' | 'disallow';

export interface EarlyOrder {
  action: 'block' | 'allow';
  target: string;
  /** What an AS announces, which only the gatherer's code knows, or a host name's addresses. */
  prefixes: string[];
  actor: string;
  reason: string;
  at: number;
  until?: number;
  /** For this host's hunter alone. */
  local?: boolean;
}

function fileOf(config: Config): string {
  return join(stateDir(config), 'early-orders.json');
}

export function earlyOrders(config: Config): EarlyOrder[] {
  const orders: EarlyOrder[] = existsSync(fileOf(config)) ? JSON.parse(readFileSync(fileOf(config), 'utf8')) : [];
  return orders.filter(({ until }) => !until || until > Date.now());
}

function save(config: Config, orders: EarlyOrder[]): void {
  const fresh = `${fileOf(config)}.new`;
  writeFileSync(fresh, JSON.stringify(orders));
  // The gatherer runs as another user.
  chmodSync(fresh, 0o644);
  renameSync(fresh, fileOf(config));
}

/** Changes the waiting orders, one command at a time. */
export function editEarlyOrders<Result>(config: Config, edit: (orders: EarlyOrder[]) => Result): Result {
  const lock = tryLock(join(makeStateDir(config), 'early-orders.lock'), 10_000);
  if (!lock) throw new UserError('another bad_ips command is busy with the waiting orders');
  try {
    const orders = earlyOrders(config);
    const result = edit(orders);
    save(config, orders);
    return result;
  } finally {
    void lock.stop();
  }
}

/** Takes out the orders of one kind that another undoes, and gives their targets. */
export function withdraw(orders: EarlyOrder[], action: EarlyOrder['action'], targets: string[]): string[] {
  const named = new Set(targets);
  const prefixes = new PrefixTable<true>();
  for (const target of action === 'block' ? targets : []) {
    const prefix = parsePrefix(target);
    if (prefix) prefixes.set(prefix, true);
  }
  const isUndone = (each: EarlyOrder): boolean =>
    each.action === action &&
    (named.has(each.target) || Boolean(parsePrefix(each.target) && prefixes.lookup(each.target)));
  const undone = orders.filter(isUndone);
  orders.splice(0, orders.length, ...orders.filter((each) => !undone.includes(each)));
  return undone.map((each) => each.target);
}

interface Context extends OrderOptions {
  config: Config;
  local: boolean;
  prefixesOf(target: string): string[];
}

export function orderEarly(orders: EarlyOrder[], action: Action, text: string, context: Context): OrderResult {
  const { config, local, actor, reason = `by ${actor}`, force = false } = context;
  const target = action.endsWith('block') ? parseBlockTarget(text) : parseAllowTarget(text);
  if (action === 'disallow') {
    if (withdraw(orders, 'allow', [target]).length === 0) throw new UserError(`${target} is not on the allow list`);
    return { target, lifted: [] };
  }
  if (action === 'unblock') return { target, lifted: withdraw(orders, 'block', [target]) };

  const prefixes = context.prefixesOf(target);
  if (action === 'block') {
    if (!asNumberOf(target)) checkBlockWidth(target, force);
    const allowed = orders.flatMap((each) =>
      each.action === 'allow' ? each.prefixes.map((prefix) => ({ target: prefix, why: 'on the allow list' })) : [],
    );
    const why = new AllowList([...allowed, ...hostAllowed(), ...configuredAllowed(config)]).why(target);
    if (why) throw new UserError(`${target} is never blocked: ${why}`);
    if (!force) checkBlockIsSafe(prefixes, context.operatorAddresses ?? []);
  }
  const at = Date.now();
  const duration = context.duration ?? (action === 'block' ? config.gatherer.confident_block_time : undefined);
  const until = duration && at + duration;
  const lifted = action === 'allow' ? withdraw(orders, 'block', hostNameOf(target) ? prefixes : [target]) : [];
  if (action === 'allow') withdraw(orders, 'allow', [target]);
  orders.push({ action, target, prefixes, actor, reason, at, until, local });
  return { target, until, lifted };
}
