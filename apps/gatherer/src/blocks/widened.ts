import { isWidened } from '@bad-ips/core/net/shared';
import { sql } from '@bad-ips/core/platform/database';
import { narrowed } from '@bad-ips/core/protocol/narrowed';
import type { Gatherer } from '../gatherer.ts';
import { endFleetBlock } from './fleet-blocks.ts';

/** Ends the blocks that an earlier version put on NAT64's or Teredo's clients wholesale. Operators' blocks stand. */
export function endWidenedBlocks(gatherer: Gatherer): void {
  const { db, entries, feed } = gatherer;
  const widened = (query: string): string[] =>
    sql<{ target: string }>(db, query)
      .all()
      .map(({ target }) => target)
      .filter(isWidened);
  feed.transact(() => {
    for (const key of widened("SELECT key AS target FROM entries WHERE kind = 'block' AND key GLOB '*/64'")) {
      if (entries.get('block', key)?.origin !== 'operator') endFleetBlock(gatherer, key, 'retraction');
    }
    for (const target of widened("SELECT DISTINCT target FROM visitors WHERE target GLOB '*/64'")) {
      sql(db, 'DELETE FROM visitors WHERE target = ?').run(target);
    }
    for (const stored of entries.list('network')) {
      const entry = narrowed(stored);
      if (entry) feed.put(entry);
      else {
        feed.remove('network', stored.key);
        sql(db, 'DELETE FROM network_blocks WHERE network = ?').run(stored.key);
      }
    }
  });
}
