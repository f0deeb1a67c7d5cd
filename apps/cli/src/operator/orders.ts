import type { Config } from '@bad-ips/core/config/schema';
import { roleDir } from '@bad-ips/core/config/state-dir';
import type { OrderOptions, OrderResult } from '@bad-ips/core/evidence/orders';
import { createLog } from '@bad-ips/core/process/log';
import type { Database } from '@bad-ips/core/storage/database';
import { isLocked } from '@bad-ips/core/storage/lock';
import { formatDuration } from '@bad-ips/core/text/duration';
import type { Command } from 'commander';
import { configOf, type Format, isDryRun } from '../commands/declare.ts';
import { notice, print, printJson } from '../terminal/print.ts';
import { actorName, operatorAddresses, speaksForFleet } from './session.ts';

type Action = 'block' | 'unblock' | 'allow' | 'disallow';

interface Flags {
  format: Format;
  for?: number;
  reason?: string;
  force?: boolean;
  local?: boolean;
}

interface Request {
  config: Config;
  action: Action;
  targets: string[];
  options: OrderOptions;
  dryRun: boolean;
}

/** All of the orders or none, and none in a dry run. */
function atomically(db: Database, { targets, dryRun }: Request, order: (target: string) => OrderResult): OrderResult[] {
  db.exec('BEGIN IMMEDIATE');
  try {
    const results = targets.map(order);
    if (!dryRun) db.exec('COMMIT');
    return results;
  } finally {
    if (db.inTransaction) db.exec('ROLLBACK');
  }
}

async function orderFleet(request: Request): Promise<OrderResult[]> {
  const { config, action, options, dryRun } = request;
  const { createGatherer } = await import('@bad-ips/gatherer/gatherer');
  const orders = await import('@bad-ips/gatherer/operator/orders');
  const gatherer = createGatherer({ config, log: await createLog(config) });
  const results = atomically(gatherer.db, request, (target) => orders[action](gatherer, target, options));
  gatherer.close();
  if (!dryRun && !isLocked(roleDir(config, 'gatherer')))
    notice('The gatherer is not running. This takes effect when it starts.');
  return results;
}

async function orderHost(request: Request): Promise<OrderResult[]> {
  const { config, action, options, dryRun } = request;
  const { openState } = await import('@bad-ips/hunter/store/state');
  const { handOver } = await import('@bad-ips/hunter/operator/handover');
  const orders = await import('@bad-ips/hunter/operator/orders');
  const host = { config, state: openState(config) };
  const results = atomically(host.state.db, request, (target) => orders[action](host, target, options));
  if (!dryRun) await handOver(host, await createLog(config));
  host.state.close();
  return results;
}

function describe(action: Action, { target, until, lifted }: OrderResult, place: string): string {
  const span = until ? ` for ${formatDuration(until - Date.now())}` : '';
  const others = lifted.some((each) => each !== target) ? ` (${lifted.length} blocks lifted)` : '';
  if (action === 'block') return `Blocked ${target} on ${place}${span}.`;
  if (action === 'allow') return `Allowed ${target} on ${place}${span}${others}.`;
  if (action === 'disallow') return `Took ${target} off the allow list of ${place}.`;
  return lifted.length > 0
    ? `Unblocked ${target} on ${place}${others}.`
    : `${target} had no block of its own on ${place}.`;
}

export async function giveOrders(action: Action, targets: string[], flags: Flags, command: Command): Promise<void> {
  const config = await configOf(command);
  const dryRun = isDryRun(command);
  const { reason, force } = flags;
  const options = { actor: actorName(), operatorAddresses: operatorAddresses(), duration: flags.for, reason, force };
  const fleet = speaksForFleet(config, flags.local);
  const results = await (fleet ? orderFleet : orderHost)({ config, action, targets, options, dryRun });

  if (flags.format === 'json') printJson({ scope: fleet ? 'fleet' : 'host', dryRun, results });
  else
    for (const result of results)
      print(`${dryRun ? 'Dry run: ' : ''}${describe(action, result, fleet ? 'the fleet' : 'this host')}`);
  for (const { target, coveredBy = [] } of results) {
    if (coveredBy.length === 0) continue;
    const cure = fleet ? 'Unblock that' : "Unblock that on the gatherer's host";
    notice(`The fleet's block on ${coveredBy.join(', ')} still covers it. ${cure}, or run: bad_ips allow ${target}`);
  }
}
