import { sql } from '@bad-ips/core/storage/database';
import { review } from '@bad-ips/scoring/confidence/review';
import { caseOf, isSuspect } from '../blocks/cases.ts';
import { endFleetBlock } from '../blocks/fleet-blocks.ts';
import type { Gatherer } from '../gatherer.ts';
import { withdrawTraffic } from '../networks/hooks.ts';

/** Ends a reviewed block unless the evidence that still counts carries it. Says whether it ended. */
export function withdrawIfUnfounded(gatherer: Gatherer, target: string, endedBy: 'revoke' | 'unblock'): boolean {
  if (gatherer.entries.get('block', target)?.origin !== 'review') return false;
  const facts = caseOf(gatherer, target);
  const last = facts.evidence.findLast(({ kind }) => kind !== 'success');
  const founded =
    last !== undefined &&
    isSuspect(gatherer, target, last.at) &&
    review(facts).confidence >= gatherer.config.ai_analysis.confidence_threshold;
  return !founded && endFleetBlock(gatherer, target, endedBy);
}

/** Discounts all that a hunter ever said, and gives the fleet blocks that fell with it. */
export function withdrawHunter(gatherer: Gatherer, hunter: string): string[] {
  const { db, now } = gatherer;
  // One mark, since changing each of its findings would hold the write lock for seconds.
  const values = { hunter, now: now() };
  sql(db, 'UPDATE members SET doubted_until = :now WHERE name = :hunter').run(values);
  sql(db, 'UPDATE local_blocks SET lifted = 1, until = :now WHERE until > :now AND hunter = :hunter').run(values);
  withdrawTraffic(gatherer, hunter);
  return sql<{ target: string }>(
    db,
    `SELECT target FROM fleet_blocks AS block WHERE until > ?
       AND EXISTS (SELECT 1 FROM evidence WHERE target = block.target AND hunter = ?)`,
  )
    .all(now(), hunter)
    .map(({ target }) => target)
    .filter((target) => withdrawIfUnfounded(gatherer, target, 'revoke'));
}
