import { sql } from '@bad-ips/core/platform/database';
import type { ListedBlock } from '@bad-ips/core/protocol/listing';
import { ownLists } from '../members/conditions.ts';
import type { Gatherer } from '../gatherer.ts';

function onHunters({ db, now }: Gatherer, table: 'local_blocks' | 'observed_blocks'): ListedBlock[] {
  return sql<{ target: string; service: string; reason: string; until: number; hunters: string }>(
    db,
    `SELECT target, service, reason, max(until) AS until, json_group_array(DISTINCT hunter) AS hunters
     FROM ${table} WHERE until > ? GROUP BY target`,
  )
    .all(now())
    .map((row) => ({ ...row, origin: 'local', hunters: JSON.parse(row.hunters) }));
}

/** What hunters would have blocked, but for a dry run or a rule that only observes. */
export function listObserved(gatherer: Gatherer): ListedBlock[] {
  return onHunters(gatherer, 'observed_blocks');
}

/** Every block in force: the fleet's, then those that stayed on their hunters. */
export function listBlocks(gatherer: Gatherer): ListedBlock[] {
  const { entries } = gatherer;
  const blocks = new Map(onHunters(gatherer, 'local_blocks').map((block) => [block.target, block]));
  for (const { hunter, prefixes } of ownLists(gatherer)) {
    for (const { target, reason, until } of prefixes) {
      const hunters = [...(blocks.get(target)?.hunters ?? []), hunter];
      blocks.set(target, { target, origin: 'local', service: 'manual', reason, until, hunters });
    }
  }
  for (const { key: target, origin, service, reason, until, confidence, flagged } of entries.list('block')) {
    const hunters = blocks.get(target)?.hunters ?? [];
    blocks.set(target, { target, origin, service, reason, until, confidence, flagged, hunters });
  }
  for (const { key: target, reason, until } of entries.list('network')) {
    if (!blocks.has(target)) blocks.set(target, { target, origin: 'network', service: 'network', reason, until });
  }
  const allowList = gatherer.allowList();
  return [...blocks.values()].filter(({ target }) => !allowList.why(target));
}
