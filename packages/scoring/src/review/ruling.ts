import type { Config } from '@bad-ips/core/config/schema';
import type { BlockEntry } from '@bad-ips/core/protocol/feed';
import { type Case, type Dossier, lastFailureOf, MOST_FAILURES } from './case.ts';
import type { Review } from './confidence.ts';
import { weightOf } from './rhythm.ts';

/** When a target is reviewed, and what a review does to its fleet block. */

export type FleetBlock = Omit<BlockEntry, 'kind' | 'key'>;

export interface Reviewed {
  facts: Case;
  review: Review;
}

/** What has just come in about one target. */
export interface News {
  at: number;
  accused: boolean;
  loggedIn: boolean;
}

export type Ruling = { action: 'put'; block: FleetBlock } | { action: 'keep' | 'retract' };

const KEEP: Ruling = { action: 'keep' };
const [LOCAL, FLAGGED, CONFIDENT] = [0, 1, 2];

function durationOf(flagged: boolean, { gatherer }: Config): number {
  return flagged ? gatherer.flagged_block_time : gatherer.confident_block_time;
}

function bandOf({ confidence, verdict }: Review, { ai_analysis }: Config): number {
  if (confidence < ai_analysis.confidence_threshold) return LOCAL;
  return verdict === 'malicious' ? CONFIDENT : FLAGGED;
}

function isBelow(review: Review, block: FleetBlock, config: Config): boolean {
  return bandOf(review, config) < (block.flagged ? FLAGGED : CONFIDENT);
}

/** A target is worth a review once a hunter blocks it, or once its failures across the fleet add up. */
export function isSuspect(dossier: Dossier, at: number, { gatherer }: Config): boolean {
  if (dossier.blockedAt(at)) return true;
  const since = Math.max(dossier.settledAt, at - gatherer.fleet_find_time);
  return weightOf(dossier.failures(since, Number.MAX_SAFE_INTEGER, MOST_FAILURES)) >= gatherer.fleet_max_failures;
}

export function needsReview(news: News, current: FleetBlock | undefined, dossier: Dossier, config: Config): boolean {
  if (!current) return news.accused && isSuspect(dossier, news.at, config);
  // More failures cannot change a block of high confidence, until it is time to extend it.
  const fresh = current.until - news.at > 0.75 * config.gatherer.confident_block_time;
  return news.loggedIn || current.flagged || !fresh;
}

/**
 * Reviews the latest failures. Where those alone would not carry the block in force, it reviews the failures that the
 * block was given for, so that only a login or an outside answer can speak against it.
 */
export function reviewAgainst<Result extends Reviewed>(
  current: FleetBlock | undefined,
  reviewUpTo: (upTo?: number) => Result,
  config: Config,
): Result {
  const latest = reviewUpTo();
  if (current?.origin !== 'review' || !isBelow(latest.review, current, config)) return latest;
  const founding = reviewUpTo(current.until - durationOf(current.flagged, config));
  return founding.review.confidence > latest.review.confidence ? founding : latest;
}

function summarise({ factors }: Review): string {
  const strongest = factors.filter(({ points }) => points > 0).sort((a, b) => b.points - a.points);
  return strongest
    .slice(0, 2)
    .map(({ detail }) => detail.replace(/\.$/, ''))
    .join('; ');
}

/** `byFailures`: nothing but failures has come in, and those may only raise or extend a block. Operators' blocks stand. */
export function ruleOn(
  { facts, review }: Reviewed,
  current: FleetBlock | undefined,
  byFailures: boolean,
  config: Config,
): Ruling {
  const last = lastFailureOf(facts);
  // A hunter past its rate limit has no say, which must not undo what it said before.
  if (!last || current?.origin === 'operator') return KEEP;
  if (facts.mild && !review.hostile && !current) return KEEP;
  const floor = byFailures ? current : undefined;
  const flagged = review.verdict !== 'malicious';
  const duration = durationOf(flagged, config);
  const until = last.at + duration;
  if (floor && (isBelow(review, floor, config) || until < floor.until)) return KEEP;
  if (bandOf(review, config) === LOCAL || until <= facts.now) return current ? { action: 'retract' } : KEEP;

  const confidence = Math.max(review.confidence, floor?.confidence ?? 0);
  // A message for each further attempt would cost every hunter a write for nothing.
  const similar = current?.flagged === flagged && Math.abs(current.confidence - confidence) < 10;
  if (similar && until - current.until < duration / 4) return KEEP;
  const reason = summarise(review);
  return { action: 'put', block: { until, origin: 'review', service: last.service, reason, confidence, flagged } };
}

/** Whether what is left of a target's evidence, once a hunter's word is taken back, still carries a fleet block. */
export function isFounded({ facts, review }: Reviewed, dossier: Dossier, config: Config): boolean {
  const last = lastFailureOf(facts);
  return last !== undefined && isSuspect(dossier, last.at, config) && bandOf(review, config) !== LOCAL;
}
