import type { Evidence, Finding } from '@bad-ips/core/protocol/finding';
import { DAY } from '@bad-ips/core/text/duration';
import type { Factor } from './factor.ts';

/** How much of a target's evidence a review reads. Failures are counted back from the latest. */
export const MOST_FAILURES = 200;
export const FAILURE_SPAN = DAY;
export const MOST_LOGINS = 50;
export const LOGIN_SPAN = 30 * DAY;

/** Whether a finding tells anything: a further line of a counted attempt, or a plain request, does not. */
export function isTelling({ kind, weight }: Pick<Finding, 'kind' | 'weight'>): boolean {
  return weight > 0 || kind === 'success';
}

/** Whether a finding may have any effect on a block. */
export function counts(finding: Pick<Finding, 'kind' | 'weight' | 'forgeable' | 'observed'>): boolean {
  return isTelling(finding) && !finding.forgeable && !finding.observed;
}

/** One target's evidence that counts, wherever it is kept. Lists are oldest first, and hold the latest `most`. */
export interface Dossier {
  /** Failures and probes after `since`, up to and including `upTo`. */
  failures(since: number, upTo: number, most: number): Evidence[];
  logins(since: number, most: number): Evidence[];
  /** How many of hunters' own blocks had run their time by then. */
  blocksEndedBy(at: number): number;
  /** Whether a hunter's own block is in force then. */
  isBlockedAt(at: number): boolean;
  /** When an operator last lifted its blocks, or 0. Evidence up to then is settled, and never brings a block back. */
  settledAt: number;
  /** When an operator last lifted a block of its own. */
  falsePositiveAt?: number;
}

/** All that is known about one target from the fleet's own logs. */
export interface Case {
  now: number;
  /** Failures, probes and logins, oldest first. */
  evidence: readonly Evidence[];
  /** Local blocks, by any hunter, that had ended before the present trouble began. */
  earlierBlocks: number;
  falsePositiveAt?: number;
  /** Factors from outside the evidence: the AS, reputation, the AI. */
  context?: readonly Factor[];
}

/** What a review is given. `upTo` leaves out later failures, but no login. */
export function caseOf(dossier: Dossier, now: number, upTo = Number.MAX_SAFE_INTEGER): Case {
  const { settledAt, falsePositiveAt } = dossier;
  const last = dossier.failures(settledAt, upTo, 1)[0]?.at;
  const failures = last ? dossier.failures(Math.max(settledAt, last - FAILURE_SPAN), upTo, MOST_FAILURES) : [];
  const logins = dossier.logins(now - LOGIN_SPAN, MOST_LOGINS);
  return {
    now,
    evidence: logins.length > 0 ? [...failures, ...logins].sort((a, b) => a.at - b.at) : failures,
    earlierBlocks: dossier.blocksEndedBy(last ?? now),
    falsePositiveAt,
  };
}

export function lastFailureOf({ evidence }: Case): Evidence | undefined {
  return evidence.findLast(({ kind }) => kind !== 'success');
}
