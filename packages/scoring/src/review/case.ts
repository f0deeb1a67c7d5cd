import type { Evidence, Finding, Scope } from '@bad-ips/core/protocol/finding';
import { TRAIT } from '@bad-ips/core/protocol/traits';
import { DAY } from '@bad-ips/core/text/duration';
import type { Factor } from './factor.ts';

/** How much of a target's evidence a review reads. Failures are counted back from the latest. */
export const MOST_FAILURES = 200;
export const FAILURE_SPAN = DAY;
/** What only a guesser does adds up for longer. */
export const SLOW_SPAN = 7 * DAY;
export const MOST_LOGINS = 50;
export const LOGIN_SPAN = 30 * DAY;
/** A host remembers this many logins, and as many readers. */
export const MOST_KNOWN = 200_000;

/** Whether a finding tells anything: a further line of a counted attempt, or a plain request, does not. */
export function isTelling({ kind, weight, traits }: Pick<Finding, 'kind' | 'weight' | 'traits'>): boolean {
  return weight > 0 || kind === 'success' || (traits & TRAIT.campaign) !== 0;
}

/** Whether a finding may have any effect on a block. */
export function counts(finding: Pick<Finding, 'kind' | 'weight' | 'traits' | 'forgeable' | 'observed'>): boolean {
  return isTelling(finding) && !finding.forgeable && !finding.observed;
}

/** One target's evidence that counts, wherever it is kept. Lists are oldest first, and hold the latest `most`. */
export interface Dossier {
  /** Failures and probes after `since`, up to and including `upTo`. */
  failures(since: number, upTo: number, most: number): Evidence[];
  logins(since: number, most: number): Evidence[];
  /** How many of hunters' own blocks of every port had run their time by then. */
  blocksEndedBy(at: number): number;
  /** The widest of the hunters' own blocks that are in force then. */
  blockedAt(at: number): Scope | undefined;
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
  /** Hunters found a service block enough. */
  mild?: boolean;
  /** Factors from outside the evidence: the AS, reputation, the AI. */
  context?: readonly Factor[];
}

export function addsUpSlowly({ unknownUser, kind, traits }: Evidence): boolean {
  if (unknownUser || traits & TRAIT.scripted) return true;
  return kind === 'probe' && (traits & (TRAIT.web | TRAIT.inducible)) === TRAIT.web;
}

/** What a review is given. `upTo` leaves out later failures, but no login. */
export function caseOf(dossier: Dossier, now: number, upTo = Number.MAX_SAFE_INTEGER): Case {
  const { settledAt, falsePositiveAt } = dossier;
  const last = dossier.failures(settledAt, upTo, 1)[0]?.at;
  const logins = dossier.logins(now - LOGIN_SPAN, MOST_LOGINS);
  // Where people log in, a week of their slips would look like a list of names.
  const span = logins.length > 0 ? FAILURE_SPAN : SLOW_SPAN;
  let failures = last ? dossier.failures(Math.max(settledAt, last - span), upTo, MOST_FAILURES) : [];
  const recent = (last ?? 0) - FAILURE_SPAN;
  if (failures[0] && failures[0].at <= recent)
    failures = failures.filter((each) => each.at > recent || addsUpSlowly(each));
  return {
    now,
    evidence: logins.length > 0 ? [...failures, ...logins].sort((a, b) => a.at - b.at) : failures,
    earlierBlocks: dossier.blocksEndedBy(last ?? now),
    falsePositiveAt,
    mild: dossier.blockedAt(last ?? now) === 'service',
  };
}

/** Someone has logged in from the address, or it has browsed the site that it failed at. */
export function isKnown(evidence: readonly Evidence[]): boolean {
  return evidence.some(({ kind, traits }) => kind === 'success' || traits & TRAIT.reader);
}

export function lastFailureOf({ evidence }: Case): Evidence | undefined {
  return evidence.findLast(({ kind }) => kind !== 'success');
}
