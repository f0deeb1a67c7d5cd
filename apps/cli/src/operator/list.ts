import type { Config } from '@bad-ips/core/config/schema';
import { createLog } from '@bad-ips/core/platform/log';
import type { ListedAllow, ListedBlock } from '@bad-ips/core/protocol/listing';
import { formatDuration, isForEver } from '@bad-ips/core/text/duration';
import type { Command } from 'commander';
import { roleHere } from '../roles.ts';
import { configOf } from '../terminal/options.ts';
import { type Format, notice, print, printJson, printTable } from '../terminal/print.ts';
import { earlyOrders } from './early.ts';

interface Listing {
  blocks: ListedBlock[];
  allowed: ListedAllow[];
  observed: ListedBlock[];
  paused: boolean;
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
    caveat: 'Nothing has run here yet, so this host is not protected. Start with: bad_ips up',
  };
}

async function readListing(config: Config, local: boolean): Promise<Listing> {
  const role = roleHere(config, local);
  if (!role) return listEarlyOrders(config);
  if (role === 'gatherer') {
    const { openGatherer } = await import('@bad-ips/gatherer/api/state');
    const { listBlocks, listObserved } = await import('@bad-ips/gatherer/api/orders');
    const gatherer = openGatherer({ config, log: await createLog(config) });
    return {
      blocks: listBlocks(gatherer),
      allowed: gatherer.entries.listAllowed(),
      observed: listObserved(gatherer),
      paused: gatherer.entries.isPaused(),
    };
  }
  const { openState, lastDaemonState, listAllowed, listBlocks, listObserved } = await import(
    '@bad-ips/hunter/api/state'
  );
  const state = openState(config);
  const watches = lastDaemonState(state)?.firewall.backEnd === 'none';
  return {
    blocks: listBlocks(config, state),
    allowed: listAllowed(state),
    observed: listObserved(state),
    paused: state.mirror.entries.isPaused(),
    caveat: watches ? 'This hunter only watches, so the firewall holds none of these blocks.' : undefined,
  };
}

function scopeOf({ origin, flagged, hunters, dryRun }: ListedBlock): string {
  if (dryRun) return 'dry run';
  if (origin === 'local') return hunters ? `only ${hunters.join(',')}` : 'this host';
  if (origin === 'network') return 'fleet, HTTP';
  return flagged ? 'fleet, flagged' : 'fleet';
}

function serviceOf({ service, scope, ports }: ListedBlock): string {
  if (scope === 'all') return service;
  return ports ? `${service} only (${ports.join(',') || 'the guard'})` : `${service} only`;
}

export async function showList(
  flags: { format: Format; allowed?: boolean; local?: boolean },
  command: Command,
): Promise<void> {
  const { blocks, allowed, observed, paused, caveat } = await readListing(
    await configOf(command),
    flags.local ?? false,
  );
  const left = (until?: number): string =>
    until && !isForEver(until - Date.now()) ? formatDuration(until - Date.now()) : 'never';
  const withIsoTime = (row: { until?: number }) => ({
    ...row,
    until: row.until ? new Date(row.until).toISOString() : null,
  });
  blocks.sort((a, b) => b.until - a.until);

  if (flags.format === 'json') {
    const more = observed.length > 0 && { observed: observed.map(withIsoTime) };
    printJson(
      flags.allowed ? { allowed: allowed.map(withIsoTime) } : { paused, blocks: blocks.map(withIsoTime), ...more },
    );
  } else if ((flags.allowed ? allowed : blocks).length === 0) {
    notice(flags.allowed ? 'The allow list has only its built-in entries.' : 'Nothing is blocked.');
  } else if (flags.allowed) {
    printTable([
      ['TARGET', 'ENDS IN', 'REASON'],
      ...allowed.map((each) => [each.target, left(each.until), each.reason]),
    ]);
  } else {
    printTable([
      ['TARGET', 'WHERE', 'SERVICE', 'CONFIDENCE', 'ENDS IN', 'REASON'],
      ...blocks.map((each) => [
        each.target,
        scopeOf(each),
        serviceOf(each),
        each.confidence ?? '-',
        left(each.until),
        each.reason,
      ]),
    ]);
  }
  if (flags.format === 'text' && !flags.allowed && observed.length > 0) {
    print('\nOnly observed, and not blocked:');
    printTable([
      ['TARGET', 'WHERE', 'SERVICE', 'REASON'],
      ...observed.map((each) => [each.target, scopeOf(each), each.service, each.reason]),
    ]);
  }
  if (caveat && !flags.allowed) notice(caveat);
  if (paused) notice('The fleet is paused, so no block is enforced. `bad_ips resume` restores them.');
}
