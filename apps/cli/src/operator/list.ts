import { hostname } from 'node:os';
import type { Config } from '@bad-ips/core/config/schema';
import { createLog } from '@bad-ips/core/platform/log';
import type { ListedAllow, ListedBlock } from '@bad-ips/core/protocol/listing';
import { describeWatchers, droppersOf, type HostFirewall, watchersOf } from '@bad-ips/core/protocol/why';
import { formatDuration, isForEver } from '@bad-ips/core/text/duration';
import { UserError } from '@bad-ips/core/text/user-error';
import type { Command } from 'commander';
import { roleHere } from '../roles.ts';
import { printFitted } from '../terminal/fit.ts';
import { configOf, limitOf } from '../terminal/options.ts';
import { type Format, notice, print, printJson } from '../terminal/print.ts';
import { earlyOrders } from './early.ts';
import { type Filters, rowTest } from './filters.ts';

interface Listing {
  blocks: ListedBlock[];
  allowed: ListedAllow[];
  observed: ListedBlock[];
  paused: boolean;
  /** The hunters that the list speaks for. */
  hosts: HostFirewall[];
  /** Why the list may not be what the firewall does. */
  caveat?: string;
}

function listEarlyOrders(config: Config): Listing {
  const orders = earlyOrders(config);
  const rowsOf = (wanted: string) =>
    orders.flatMap(({ action, target, reason, until }) => (action === wanted ? { target, reason, until } : []));
  return {
    blocks: rowsOf('block').map((row) => ({
      ...row,
      origin: 'local',
      service: 'manual',
      scope: 'all',
      until: row.until ?? 0,
    })),
    allowed: rowsOf('allow'),
    observed: [],
    paused: false,
    hosts: [],
    caveat: 'Nothing has run here yet, so this host is not protected. Start with: bad_ips up',
  };
}

export async function readListing(config: Config, local: boolean): Promise<Listing> {
  const role = roleHere(config, local);
  if (!role) return listEarlyOrders(config);
  if (role === 'gatherer') {
    const { openGatherer } = await import('@bad-ips/gatherer/api/state');
    const { listBlocks, listObserved } = await import('@bad-ips/gatherer/api/orders');
    const { hunterConditions } = await import('@bad-ips/gatherer/api/status');
    const gatherer = openGatherer({ config, log: await createLog(config) });
    return {
      blocks: listBlocks(gatherer),
      allowed: gatherer.entries.listAllowed(),
      observed: listObserved(gatherer),
      paused: gatherer.entries.isPaused(),
      hosts: hunterConditions(gatherer).map(({ name, status }) => ({ name, firewall: status?.firewall })),
    };
  }
  const { openState, lastDaemonState, listAllowed, listBlocks, listObserved } = await import(
    '@bad-ips/hunter/api/state'
  );
  const state = openState(config);
  const daemon = lastDaemonState(state);
  return {
    blocks: listBlocks(config, state),
    allowed: listAllowed(state),
    observed: listObserved(state),
    paused: state.mirror.entries.isPaused(),
    hosts: [{ name: daemon?.name ?? hostname(), firewall: daemon?.firewall.backEnd }],
  };
}

type Row = ListedBlock & { watchOnly?: true };

/** Marks the blocks that no firewall holds, because the hosts that have them only watch. */
function markWatched(blocks: ListedBlock[], hosts: HostFirewall[]): Row[] {
  const watching = new Set(watchersOf(hosts));
  const allWatch = watching.size > 0 && droppersOf(hosts).length === 0;
  const isWatched = ({ origin, hunters }: ListedBlock): boolean =>
    origin === 'local' && hunters ? hunters.every((name) => watching.has(name)) : allWatch;
  return blocks.map((block) => (isWatched(block) ? { ...block, watchOnly: true } : block));
}

function whereOf(row: Row): string {
  if (row.dryRun) return 'dry run';
  return row.watchOnly ? `${scopeOf(row)}, not dropped` : scopeOf(row);
}

function scopeOf({ origin, flagged, hunters }: ListedBlock): string {
  if (origin === 'local') return hunters ? `only ${hunters.join(',')}` : 'this host';
  if (origin === 'network') return 'fleet, HTTP';
  return flagged ? 'fleet, flagged' : 'fleet';
}

function serviceOf({ service, scope, ports }: ListedBlock): string {
  if (scope === 'all') return service;
  return ports ? `${service} only (${ports.join(',') || 'the guard'})` : `${service} only`;
}

export async function showList(
  flags: Filters & { format: Format; allowed?: boolean; local?: boolean; limit?: number },
  command: Command,
): Promise<void> {
  const passes = rowTest(flags);
  const config = await configOf(command);
  if (flags.hunter && roleHere(config, flags.local) !== 'gatherer')
    throw new UserError("only the gatherer knows each hunter's blocks; here, use --origin local");
  const { paused, caveat, hosts, ...all } = await readListing(config, flags.local ?? false);
  all.blocks.sort((a, b) => b.until - a.until);
  const limit = limitOf(flags);
  let leftOut = 0;
  const chosen = <Each extends ListedAllow>(rows: Each[]): Each[] => {
    const found = rows.filter(passes);
    leftOut += Math.max(0, found.length - limit);
    return found.slice(0, limit);
  };
  const allowed = flags.allowed ? chosen(all.allowed) : [];
  const blocks = flags.allowed ? [] : markWatched(chosen(all.blocks), hosts);
  const watching = watchersOf(hosts);
  const observed = flags.allowed ? [] : chosen(all.observed);
  const left = (until?: number): string =>
    until && !isForEver(until - Date.now()) ? formatDuration(until - Date.now()) : 'never';
  const withIsoTime = (row: { until?: number }) => ({
    ...row,
    until: row.until ? new Date(row.until).toISOString() : null,
  });

  if (flags.format === 'json') {
    const more = observed.length > 0 && { observed: observed.map(withIsoTime) };
    printJson(
      flags.allowed ? { allowed: allowed.map(withIsoTime) } : { paused, blocks: blocks.map(withIsoTime), ...more },
    );
  } else if ((flags.allowed ? allowed : blocks).length === 0) {
    if ((flags.allowed ? all.allowed : all.blocks).length > 0) notice('Nothing matches.');
    else notice(flags.allowed ? 'The allow list has only its built-in entries.' : 'Nothing is blocked.');
  } else if (flags.allowed) {
    printFitted([
      ['TARGET', 'ENDS IN', 'REASON'],
      ...allowed.map((each) => [each.target, left(each.until), each.reason]),
    ]);
  } else {
    printFitted([
      ['TARGET', 'WHERE', 'SERVICE', 'CONFIDENCE', 'ENDS IN', 'REASON'],
      ...blocks.map((each) => [
        each.target,
        whereOf(each),
        serviceOf(each),
        each.confidence ?? '-',
        left(each.until),
        each.reason,
      ]),
    ]);
  }
  if (flags.format === 'text' && observed.length > 0) {
    print('\nOnly observed, and not blocked:');
    printFitted([
      ['TARGET', 'WHERE', 'SERVICE', 'REASON'],
      ...observed.map((each) => [each.target, scopeOf(each), each.service, each.reason]),
    ]);
  }
  if (leftOut > 0) notice(`${leftOut} more; narrow the list, or add --limit all.`);
  if (caveat && !flags.allowed) notice(caveat);
  if (watching.length > 0 && !flags.allowed) notice(`${describeWatchers(watching)}.`);
  if (paused) notice('The fleet is paused, so no block is enforced. `bad_ips resume` restores them.');
}
