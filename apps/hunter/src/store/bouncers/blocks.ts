import { sql } from '@bad-ips/core/platform/database';
import type { HunterStore } from '../state.ts';

export interface HeldBlock {
  target: string;
  service: string;
  until: number;
  /** A fleet block's, as JSON. */
  addresses?: string | null;
}

const BLOCKS = `SELECT * FROM (
  SELECT target, service, until, NULL AS addresses FROM blocks
  UNION ALL SELECT key, entry ->> 'service', until - :offset, entry -> 'addresses' FROM entries WHERE kind = 'block'
) WHERE until > :now`;

/** The own blocks of every port and the fleet's that are in force: on one target, or on all. */
export function heldBlocks({ db, mirror }: HunterStore, target?: string): Iterable<HeldBlock> {
  const query = sql<HeldBlock>(db, target ? `${BLOCKS} AND target = :target` : BLOCKS);
  return query.iterate({ now: Date.now(), offset: mirror.clockOffset, target });
}

/** The IPv6 addresses of the failures and probes after an event of the outbox, the oldest first. */
export function ipv6OffendersAfter({ db }: HunterStore, seq: number): string[] {
  const query = `SELECT event ->> 'ip' AS ip FROM outbox
                 WHERE seq > ? AND type = 'finding' AND instr(ip, ':') AND event ->> 'kind' IN ('failure', 'probe')
                 ORDER BY seq`;
  return sql<string>(db, query).pluck().all(seq);
}
