import type { ListedBlock } from '@bad-ips/core/evidence/listing';
import { sql } from '@bad-ips/core/storage/database';
import type { Gatherer } from '../gatherer.ts';

/** Every block in force: the fleet's, then those that stayed on their hunters. */
export function listBlocks(gatherer: Gatherer): ListedBlock[] {
  const { db, now, entries } = gatherer;
  const local = sql<{ target: string; service: string; reason: string; until: number; hunters: string }>(
    db,
    `SELECT target, service, reason, max(until) AS until, json_group_array(DISTINCT hunter) AS hunters
     FROM local_blocks WHERE until > ? GROUP BY target`,
  ).all(now());
  const blocks = new Map<string, ListedBlock>();
  for (const row of local) blocks.set(row.target, { ...row, origin: 'local', hunters: JSON.parse(row.hunters) });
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
