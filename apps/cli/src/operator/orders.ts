import { setTimeout as sleep } from 'node:timers/promises';
import type { Config } from '@bad-ips/core/config/schema';
import { roleDir } from '@bad-ips/core/config/state-dir';
import { hostNameOf } from '@bad-ips/core/net/host-name';
import { asNumberOf } from '@bad-ips/core/net/target';
import type { Database } from '@bad-ips/core/platform/database';
import { isLocked } from '@bad-ips/core/platform/lock';
import { createLog } from '@bad-ips/core/platform/log';
import type { OrderOptions, OrderResult } from '@bad-ips/core/protocol/orders';
import { formatLasting } from '@bad-ips/core/text/duration';
import { UserError } from '@bad-ips/core/text/user-error';
import { addressesOf, resolveNow } from '@bad-ips/core/trust/named-hosts';
import type { Command } from 'commander';
import { ordersStayLocal, roleHere } from '../roles.ts';
import { configOf, isDryRun } from '../terminal/options.ts';
import { type Format, notice, print, printJson } from '../terminal/print.ts';
import { type Action, type EarlyOrder, earlyOrders, editEarlyOrders, orderEarly, withdraw } from './early.ts';
import { actorName, operatorAddresses } from './session.ts';

export interface Flags {
  format: Format;
  for?: number;
  reason?: string;
  force?: boolean;
  local?: boolean;
}

export interface Request {
  config: Config;
  action: Action;
  targets: string[];
  options: OrderOptions;
  dryRun: boolean;
  local: boolean;
  role: ReturnType<typeof roleHere>;
  /** Takes a bad target, which then does not stop the others. */
  refuse?(target: string, why: string): void;
}

/** A file's targets share a transaction and a feed message in parts of this size. */
const PART = 1000;
/** After this much writing, a daemon that waits for the database gets its turn. SQLite tries again every 100 ms. */
const TURN = { ours: 500, theirs: 110 };

type Order = (target: string) => OrderResult;

/** An order checks all before it writes, so one that is refused leaves nothing behind. */
function giveEach({ refuse }: Request, targets: string[], order: Order): OrderResult[] {
  return targets.flatMap((target) => {
    try {
      return order(target);
    } catch (error) {
      if (!refuse || !(error instanceof UserError)) throw error;
      refuse(target, error.message);
      return [];
    }
  });
}

/** All of the command line's orders or none, a file's part by part, and none in a dry run. */
async function inParts(
  db: Database,
  request: Request,
  give: (part: string[]) => OrderResult[],
): Promise<OrderResult[]> {
  const { targets, dryRun, options } = request;
  const size = options.bulk ? PART : targets.length;
  const parts: OrderResult[][] = [];
  for (let start = 0, since = performance.now(); start < targets.length; start += size) {
    if (performance.now() - since > TURN.ours) {
      await sleep(TURN.theirs);
      since = performance.now();
    }
    db.exec('BEGIN IMMEDIATE');
    try {
      parts.push(give(targets.slice(start, start + size)));
      if (!dryRun) db.exec('COMMIT');
    } finally {
      if (db.inTransaction) db.exec('ROLLBACK');
    }
  }
  return parts.flat();
}

async function orderFleet(request: Request): Promise<OrderResult[]> {
  const { config, action, options, dryRun } = request;
  const { openGatherer } = await import('@bad-ips/gatherer/api/state');
  const orders = await import('@bad-ips/gatherer/api/orders');
  const gatherer = openGatherer({ config, log: await createLog(config) });
  const order: Order = (target) => orders[action](gatherer, target, options);
  const results = await inParts(gatherer.db, request, (part) =>
    gatherer.feed.transact(() => giveEach(request, part, order)),
  );
  gatherer.close();
  if (!dryRun && !isLocked(roleDir(config, 'gatherer')))
    notice('The gatherer is not running. This takes effect when it starts.');
  return results;
}

async function orderHost(request: Request): Promise<OrderResult[]> {
  const { config, action, options, dryRun } = request;
  const { openState } = await import('@bad-ips/hunter/api/state');
  const orders = await import('@bad-ips/hunter/api/orders');
  const host = { config, state: openState(config) };
  const order: Order = (target) => orders[action](host, target, options);
  const results = await inParts(host.state.db, request, (part) => giveEach(request, part, order));
  if (!dryRun) await orders.handOver(host, await createLog(config));
  host.state.close();
  return results;
}

async function orderBeforeStart(request: Request): Promise<OrderResult[]> {
  const { config, action, targets, options, dryRun, local } = request;
  const routes = targets.some(asNumberOf) ? await import('@bad-ips/gatherer/api/routing') : undefined;
  const prefixesOf = (target: string): string[] => {
    if (hostNameOf(target)) return addressesOf(target, options.resolved);
    const asn = asNumberOf(target);
    const prefixes = asn ? (routes?.openRouting(config).prefixesOf(asn) ?? []) : [target];
    if (prefixes.length === 0) throw new UserError(`no prefix of ${target} is known`);
    return prefixes;
  };
  const context = { ...options, config, local, prefixesOf };
  const give = (orders: EarlyOrder[]) =>
    giveEach(request, targets, (target) => orderEarly(orders, action, target, context));
  if (dryRun) return give(earlyOrders(config));
  const results = editEarlyOrders(config, give);
  notice('Nothing runs here yet. This takes effect when a hunter or a gatherer starts.');
  return results;
}

/** A role that starts later must not bring back an early order that has been undone since. */
function settleEarlyOrders({ config, action, dryRun }: Request, results: OrderResult[]): void {
  if (dryRun || action === 'block' || earlyOrders(config).length === 0) return;
  editEarlyOrders(config, (orders) => {
    withdraw(
      orders,
      action === 'disallow' ? 'allow' : 'block',
      results.map(({ target }) => target),
    );
  });
}

function describe(action: Action, { target, until, lifted }: OrderResult, place: string): string {
  const span = until ? ` ${formatLasting(until - Date.now())}` : '';
  const others = lifted.some((each) => each !== target) ? ` (${lifted.length} blocks lifted)` : '';
  if (action === 'block') return `Blocked ${target} on ${place}${span}.`;
  if (action === 'allow') return `Allowed ${target} on ${place}${span}${others}.`;
  if (action === 'disallow') return `Took ${target} off the allow list of ${place}.`;
  return lifted.length > 0
    ? `Unblocked ${target} on ${place}${others}.`
    : `${target} had no block of its own on ${place}.`;
}

export async function requestOf(action: Action, targets: string[], flags: Flags, command: Command): Promise<Request> {
  const config = await configOf(command);
  const { reason, force } = flags;
  const resolved = action === 'allow' ? await resolveNow(targets.flatMap((each) => hostNameOf(each) ?? [])) : undefined;
  const options = {
    actor: actorName(),
    operatorAddresses: operatorAddresses(),
    duration: flags.for,
    reason,
    force,
    resolved,
  };
  const role = roleHere(config, flags.local);
  const local = ordersStayLocal(config, flags.local);
  return { config, action, targets, options, dryRun: isDryRun(command), local, role };
}

export async function carryOut(request: Request): Promise<OrderResult[]> {
  if (!request.role) return orderBeforeStart(request);
  const results = await (request.local ? orderHost : orderFleet)(request);
  settleEarlyOrders(request, results);
  return results;
}

export async function giveOrders(action: Action, targets: string[], flags: Flags, command: Command): Promise<void> {
  const request = await requestOf(action, targets, flags, command);
  const { dryRun, local, role } = request;
  const results = await carryOut(request);

  if (flags.format === 'json') printJson({ scope: local ? 'host' : 'fleet', dryRun, results });
  else
    for (const result of results)
      print(`${dryRun ? 'Dry run: ' : ''}${describe(action, result, role === 'gatherer' ? 'the fleet' : 'this host')}`);
  for (const { target, coveredBy = [], lists = [] } of results) {
    for (const list of lists) notice(`It is still on the list ${list}. \`bad_ips allow ${target}\` lets it in.`);
    if (coveredBy.length === 0) continue;
    notice(`The block on ${coveredBy.join(', ')} still covers it. \`bad_ips why ${target}\` says how to lift that.`);
  }
}
