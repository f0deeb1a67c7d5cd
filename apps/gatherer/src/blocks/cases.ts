import { sql } from '@bad-ips/core/platform/database';
import type { Evidence } from '@bad-ips/core/protocol/finding';
import { releasedTraits } from '@bad-ips/core/protocol/released-rules';
import type { Dossier } from '@bad-ips/scoring/review/case';
import { TRUSTED_HUNTER } from './rate-limit.ts';
import type { Gatherer } from '../gatherer.ts';

const notDoubted = (time: string): string =>
  `NOT EXISTS (SELECT 1 FROM members WHERE name = hunter AND doubted_until >= ${time})`;

/** The `kind = 'success'` expression is spelled as in the index. */
const EVIDENCE = `SELECT at, hunter, service, rule, kind, ip, weight, traits, user, unknown_user AS unknownUser FROM evidence
  WHERE target = :target AND (kind = 'success') = :success AND at > :since AND at <= :upTo AND counts
    AND ${notDoubted('at')} AND ${TRUSTED_HUNTER} ORDER BY at DESC, id DESC LIMIT :most`;
const BLOCKS = `FROM local_blocks WHERE target = ? AND NOT lifted AND ${notDoubted('started_at')}`;

type Row = Omit<Evidence, 'user' | 'unknownUser' | 'traits'> & {
  user: string | null;
  unknownUser: number;
  traits: number | null;
};

/** A target's stored evidence. Hunters that are revoked or past their rate limit have no say in it. */
export function dossierOf({ db, now, config, entries }: Gatherer, target: string): Dossier {
  const latest = (success: number, since: number, upTo: number, most: number): Evidence[] =>
    sql<Row>(db, EVIDENCE)
      .all({ target, success, since, upTo, most, now: now(), limit: config.gatherer.hunter_blocks_per_hour })
      .reverse()
      .map((row) => ({
        ...row,
        user: row.user ?? undefined,
        unknownUser: row.unknownUser === 1,
        traits: row.traits ?? releasedTraits(row.rule),
      }));
  const falsePositiveAt = sql<{ at: number }>(db, 'SELECT at FROM false_positives WHERE target = ?').get(target)?.at;
  return {
    failures: (since, upTo, most) => latest(0, since, upTo, most),
    logins: (since, most) => latest(1, since, Number.MAX_SAFE_INTEGER, most),
    blocksEndedBy: (at) =>
      sql<{ count: number }>(db, `SELECT count(*) AS count ${BLOCKS} AND until <= ?`).get(target, at)?.count ?? 0,
    isBlockedAt: (at) => sql(db, `SELECT 1 ${BLOCKS} AND until > ?`).get(target, at) !== undefined,
    settledAt: Math.max(falsePositiveAt ?? 0, entries.liftedAt(target)),
    falsePositiveAt,
  };
}
