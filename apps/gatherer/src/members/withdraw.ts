import { sql } from '@bad-ips/core/platform/database';
import { caseOf } from '@bad-ips/scoring/review/case';
import { review } from '@bad-ips/scoring/review/confidence';
import { isFounded, reviewAgainst } from '@bad-ips/scoring/review/ruling';
import { dossierOf } from '../blocks/cases.ts';
import { endFleetBlock } from '../blocks/fleet-blocks.ts';
import type { Gatherer } from '../gatherer.ts';
import { withdrawTraffic } from '../ingest/traffic.ts';

/** Ends a reviewed block unless the evidence that still counts carries it. Says whether it ended. */
export function withdrawIfUnfounded(gatherer: Gatherer, target: string, endedBy: 'revoke' | 'unblock'): boolean {
  const { config, entries, now } = gatherer;
  const current = entries.get('block', target);
  if (current?.origin !== 'review') return false;
  const dossier = dossierOf(gatherer, target);
  const reviewUpTo = (upTo?: number) => {
    const facts = caseOf(dossier, now(), upTo);
    return { facts, review: review(facts) };
  };
  const founded = isFounded(reviewAgainst(current, reviewUpTo, config), dossier, config);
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
