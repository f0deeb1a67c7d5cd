import { DAY, SECOND } from '@bad-ips/core/text/duration';
import type { WithFeed } from '../../feed/feed.ts';
import type { Job } from '../../outside/job.ts';
import type { State } from '../../store/state.ts';
import type { AssessParts } from '../assess.ts';
import { assess } from '../assess.ts';
import type { WithReviewer } from '../reviewer.ts';
import type { Answers } from './investigate.ts';
import { partsOf } from './parts.ts';
import { planJob, recordAnswers, sourcesToAsk } from './plan.ts';

/** A job is offered again and again under one id, so a wiped Redis loses nothing. */
const OFFER_INTERVAL = 5 * SECOND;
/** Quota is charged when a job is made, so few are made ahead. */
const MAX_JOBS_OUT = 64;

export type PendingParts = Pick<State, 'allowList' | 'analyses' | 'budgets' | 'log' | 'pendingReviews'> &
  WithFeed &
  WithReviewer &
  AssessParts;

function finish(parts: Pick<State, 'allowList' | 'pendingReviews'> & WithReviewer, target: string): void {
  parts.pendingReviews.remove(target);
  // The answers may make further sources worth asking, but the verdict has waited already.
  if (!parts.allowList().why(target)) parts.reviewer.reconsider(target, { mayWait: false });
}

/** Lets middle scores go out once they have waited long enough. */
export function releaseHeld(parts: Pick<State, 'pendingReviews'> & WithFeed & WithReviewer): void {
  const { feed, pendingReviews, reviewer } = parts;
  const held = pendingReviews.heldLongEnough();
  if (held.length === 0) return;
  feed.transact(() => {
    for (const target of held) {
      pendingReviews.endHold(target);
      reviewer.reconsider(target);
    }
  });
}

function jobFor(parts: PendingParts, target: string, earlier: Job | undefined): Job | undefined {
  if (earlier && earlier.expiresAt > parts.now()) return earlier;
  if (parts.allowList().why(target)) return undefined;
  const assessment = assess(parts, target);
  const job = planJob(parts, assessment, sourcesToAsk(parts.reviewer.sources, assessment));
  return job.grants.length > 0 ? job : undefined;
}

/** The jobs to put on the queue now: those that are out already, then new ones, doubtful cases first. */
export function dueJobs(parts: PendingParts): Job[] {
  const { feed, pendingReviews } = parts;
  const now = parts.now();
  const due = pendingReviews.dueAmongFirst(MAX_JOBS_OUT, now);
  if (due.length === 0) return [];
  return feed.transact(() =>
    due.flatMap(({ target, job: stored }) => {
      const job = jobFor(parts, target, stored);
      if (!job) finish(parts, target);
      else pendingReviews.putJob(job, now + OFFER_INTERVAL);
      return job ? partsOf(job) : [];
    }),
  );
}

/** Takes a result for a part of the job that is out, once. Says whether it did. */
export function acceptResult(parts: PendingParts, target: string, id: string, answers: Answers): boolean {
  const { feed, pendingReviews, reviewer } = parts;
  return feed.transact(() => {
    const job = pendingReviews.jobOf(target);
    if (!job) return false;
    const part = partsOf(job).find((each) => each.id === id);
    if (!part) return false;
    recordAnswers(parts, part, answers);
    const grants = job.grants.filter((grant) => !part.grants.includes(grant));
    if (grants.length === 0) finish(parts, target);
    else {
      pendingReviews.putJob({ ...job, grants });
      // A score that is still in the middle goes on waiting for the rest, until max_wait is over.
      if (!parts.allowList().why(target)) reviewer.reconsider(target);
    }
    return true;
  });
}

export function pruneReviews({ analyses, config, now, pendingReviews, sourceAnswers }: PendingParts): void {
  sourceAnswers.forgetBefore(now() - config.ai_analysis.cache_ttl);
  analyses.forgetBefore(now() - config.gatherer.history_retention);
  pendingReviews.forgetBefore(now() - DAY);
}
