import type { BlockEntry } from '@bad-ips/core/protocol/feed';
import { type BlockOrigin, Blocks } from './blocks.ts';

export type EndedBy = 'unblock' | 'allow' | 'retraction' | 'revoke';

type Block = Omit<BlockEntry, 'kind'>;

/** The history of what went to the fleet. */
export class FleetBlocks extends Blocks {
  protected readonly table = 'fleet_blocks';

  /** Says whether there was a block in force to change. */
  change(block: Block): boolean {
    const update = this.sql(
      `UPDATE fleet_blocks SET origin = :origin, service = :service, reason = :reason, confidence = :confidence,
         flagged = :flagged, until = :until
       WHERE target = :key AND until > :now`,
    );
    return update.run({ ...block, flagged: Number(block.flagged), now: this.now() }).changes > 0;
  }

  /** `seq` is the feed message that carries it. */
  start(block: Block, seq: number, { asn, countryCode }: BlockOrigin): void {
    const origin = { asn: asn ?? null, countryCode: countryCode ?? null };
    this.sql(
      `INSERT INTO fleet_blocks
         (target, origin, service, reason, confidence, flagged, started_at, until, feed_seq, asn, country_code)
       VALUES (:key, :origin, :service, :reason, :confidence, :flagged, :now, :until, :seq, :asn, :countryCode)`,
    ).run({ ...block, ...origin, flagged: Number(block.flagged), now: this.now(), seq });
  }

  end(target: string, endedBy: EndedBy): void {
    const end = this.sql(
      'UPDATE fleet_blocks SET until = :now, ended_by = :endedBy WHERE target = :target AND until > :now',
    );
    end.run({ target, endedBy, now: this.now() });
  }

  inForce(target: string) {
    return this.sql<{ reason: string; feed_seq: number; confidence: number }>(
      'SELECT reason, feed_seq, confidence FROM fleet_blocks WHERE target = ? AND until > ?',
    ).get(target, this.now());
  }

  /** Reviews' blocks in force that began between two times, each its target's first since the earlier one. */
  reviewedAfter(id: number, since: number, upTo: number, most: number) {
    return this.sql<{ id: number; target: string }>(
      `SELECT id, target FROM fleet_blocks AS block
       WHERE id > :id AND origin = 'review' AND until > :now AND started_at BETWEEN :since AND :upTo
         AND NOT EXISTS (SELECT 1 FROM fleet_blocks WHERE target = block.target AND id < block.id AND started_at >= :since)
       ORDER BY id LIMIT ${most}`,
    ).all({ id, since, upTo, now: this.now() });
  }

  countFlagged(at: number): number {
    return this.countOf('fleet_blocks WHERE flagged AND until > ?', at);
  }

  /** The blocked targets of which a hunter gave evidence. */
  witnessedBy(hunter: string): string[] {
    return this.targetsOf(
      `SELECT target FROM fleet_blocks AS block WHERE until > ?
         AND EXISTS (SELECT 1 FROM evidence WHERE target = block.target AND hunter = ?)`,
      this.now(),
      hunter,
    );
  }
}
