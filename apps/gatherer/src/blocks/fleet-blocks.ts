import { addressOf } from '@bad-ips/core/net/target';
import { sql } from '@bad-ips/core/platform/database';
import type { BlockEntry } from '@bad-ips/core/protocol/feed';
import type { Gatherer } from '../gatherer.ts';

export type EndedBy = 'unblock' | 'allow' | 'retraction' | 'revoke';

/** Sends a block to the fleet, or changes the one in force, and keeps its history. */
export function putFleetBlock(gatherer: Gatherer, block: Omit<BlockEntry, 'kind'>): void {
  const { db, feed, routing } = gatherer;
  feed.transact(() => {
    const row = { ...block, flagged: Number(block.flagged), now: gatherer.now() };
    const { changes } = sql(
      db,
      `UPDATE fleet_blocks SET origin = :origin, service = :service, reason = :reason, confidence = :confidence,
         flagged = :flagged, until = :until
       WHERE target = :key AND until > :now`,
    ).run(row);
    if (changes === 0) {
      const { asn = null, countryCode = null } = routing.originOf(addressOf(block.key));
      sql(
        db,
        `INSERT INTO fleet_blocks
           (target, origin, service, reason, confidence, flagged, started_at, until, feed_seq, asn, country_code)
         VALUES (:key, :origin, :service, :reason, :confidence, :flagged, :now, :until, :seq, :asn, :countryCode)`,
      ).run({ ...row, seq: feed.head().seq + 1, asn, countryCode });
    }
    feed.put({ kind: 'block', ...block });
  });
}

/** Says whether a block was in force. Hunters' own blocks are left alone. */
export function endFleetBlock({ db, feed, now }: Gatherer, target: string, endedBy: EndedBy): boolean {
  return feed.transact(() => {
    const end = 'UPDATE fleet_blocks SET until = :now, ended_by = :endedBy WHERE target = :target AND until > :now';
    sql(db, end).run({ target, endedBy, now: now() });
    return feed.remove('block', target);
  });
}
