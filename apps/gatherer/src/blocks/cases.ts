import type { Evidence } from '@bad-ips/core/evidence/finding';
import { sql } from '@bad-ips/core/storage/database';
import { DAY } from '@bad-ips/core/text/duration';
import type { Case } from '@bad-ips/scoring/confidence/review';
import { TRUSTED_HUNTER } from '../fleet/rate-limit.ts';
import type { Gatherer } from '../gatherer.ts';

const notDoubted = (time: string): string =>
  `NOT EXISTS (SELECT 1 FROM members WHERE name = hunter AND doubted_until >= ${time})`;

/** The `kind = 'success'` expression is spelled as in the index. */
const COUNTED = `target = :target AND (kind = 'success') = :success AND at > :since AND counts AND ${notDoubted('at')}`;

type Row = Omit<Evidence, 'user' | 'unknownUser'> & { user: string | null; unknownUser: number };

function latestEvidence({ db, now, config }: Gatherer, target: string, success: boolean, since: number): Evidence[] {
  const rows = sql<Row>(
    db,
    `SELECT at, hunter, service, rule, kind, ip, weight, user, unknown_user AS unknownUser FROM evidence
     WHERE ${COUNTED} AND ${TRUSTED_HUNTER} ORDER BY at DESC LIMIT ${success ? 50 : 200}`,
  ).all({ target, success: Number(success), since, now: now(), limit: config.gatherer.hunter_blocks_per_hour });
  return rows.map((row) => ({ ...row, user: row.user ?? undefined, unknownUser: row.unknownUser === 1 }));
}

function falsePositiveAt({ db }: Gatherer, target: string): number | undefined {
  return sql<{ at: number }>(db, 'SELECT at FROM false_positives WHERE target = ?').get(target)?.at;
}

/** Evidence from before an operator's unblock is settled, and so can never bring the block back. */
export function settledAt(gatherer: Gatherer, target: string): number {
  const lift = gatherer.entries.get('lift', target);
  return Math.max(falsePositiveAt(gatherer, target) ?? 0, lift?.at ?? 0);
}

/** What the review is given. Hunters that are revoked or past their rate limit have no say in it. */
export function caseOf(gatherer: Gatherer, target: string): Case {
  const now = gatherer.now();
  const settled = settledAt(gatherer, target);
  const last = sql<{ at: number | null }>(gatherer.db, `SELECT max(at) AS at FROM evidence WHERE ${COUNTED}`).get({
    target,
    success: 0,
    since: settled,
  })?.at;
  const failures = last ? latestEvidence(gatherer, target, false, Math.max(settled, last - DAY)) : [];
  const successes = latestEvidence(gatherer, target, true, now - 30 * DAY);
  const earlier = sql<{ count: number }>(
    gatherer.db,
    `SELECT count(*) AS count FROM local_blocks
     WHERE target = ? AND until <= ? AND NOT lifted AND ${notDoubted('started_at')}`,
  ).get(target, last ?? now);
  return {
    now,
    evidence: [...failures, ...successes].reverse().sort((a, b) => a.at - b.at),
    earlierBlocks: earlier?.count ?? 0,
    falsePositiveAt: falsePositiveAt(gatherer, target),
  };
}

/** A target is worth a review once a hunter blocks it, or once its failures across the fleet add up. */
export function isSuspect(gatherer: Gatherer, target: string, at: number): boolean {
  const { db, config } = gatherer;
  const blocked = `SELECT 1 FROM local_blocks WHERE target = ? AND until > ? AND NOT lifted AND ${notDoubted('started_at')}`;
  if (sql(db, blocked).get(target, at)) return true;
  const { fleet_find_time, fleet_max_failures } = config.gatherer;
  const sum = sql<{ weight: number }>(
    db,
    `SELECT total(weight) AS weight FROM (SELECT weight FROM evidence WHERE ${COUNTED} ORDER BY at DESC LIMIT 200)`,
  ).get({ target, success: 0, since: at - fleet_find_time });
  return (sum?.weight ?? 0) >= fleet_max_failures;
}
