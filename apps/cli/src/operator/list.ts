import type { Config } from '@bad-ips/core/config/schema';
import type { ListedAllow, ListedBlock } from '@bad-ips/core/evidence/listing';
import { createLog } from '@bad-ips/core/process/log';
import { formatDuration } from '@bad-ips/core/text/duration';
import type { Command } from 'commander';
import { configOf, type Format } from '../commands/declare.ts';
import { notice, printJson, printTable } from '../terminal/print.ts';
import { hasRole } from './session.ts';

interface Listing {
  blocks: ListedBlock[];
  allowed: ListedAllow[];
  paused: boolean;
}

async function readListing(config: Config, local: boolean): Promise<Listing> {
  if (!local && hasRole(config, 'gatherer')) {
    const { openGatherer } = await import('@bad-ips/gatherer/gatherer');
    const { listBlocks } = await import('@bad-ips/gatherer/operator/listing');
    const gatherer = openGatherer({ config, log: await createLog(config) });
    return {
      blocks: listBlocks(gatherer),
      allowed: gatherer.entries.listAllowed(),
      paused: gatherer.entries.isPaused(),
    };
  }
  if (!hasRole(config, 'hunter')) return { blocks: [], allowed: [], paused: false };
  const { openState } = await import('@bad-ips/hunter/store/state');
  const { listAllowed, listBlocks } = await import('@bad-ips/hunter/operator/status');
  const state = openState(config);
  return { blocks: listBlocks(config, state), allowed: listAllowed(state), paused: state.mirror.entries.isPaused() };
}

function scopeOf({ origin, flagged, hunters }: ListedBlock): string {
  if (origin === 'local') return hunters ? `only ${hunters.join(',')}` : 'this host';
  if (origin === 'network') return 'fleet, HTTP';
  return flagged ? 'fleet, flagged' : 'fleet';
}

export async function showList(
  flags: { format: Format; allowed?: boolean; local?: boolean },
  command: Command,
): Promise<void> {
  const { blocks, allowed, paused } = await readListing(await configOf(command), flags.local ?? false);
  const left = (until?: number): string => (until ? formatDuration(until - Date.now()) : 'never');
  const withIsoTime = (row: { until?: number }) => ({
    ...row,
    until: row.until ? new Date(row.until).toISOString() : null,
  });
  blocks.sort((a, b) => b.until - a.until);

  if (flags.format === 'json') {
    printJson(flags.allowed ? { allowed: allowed.map(withIsoTime) } : { paused, blocks: blocks.map(withIsoTime) });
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
        each.service,
        each.confidence ?? '-',
        left(each.until),
        each.reason,
      ]),
    ]);
  }
  if (paused) notice('The fleet is paused, so no block is enforced. `bad_ips resume` restores them.');
}
