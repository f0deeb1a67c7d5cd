import { sql } from '@bad-ips/core/platform/database';
import { DAY, SECOND } from '@bad-ips/core/text/duration';
import type { Gatherer } from '../../gatherer.ts';
import { assess } from '../assess.ts';
import type { Answers, Job } from './investigate.ts';
import { partsOf } from './parts.ts';
import { planJob, recordAnswers, sourcesToAsk } from './plan.ts';

/** A job is offered again and again under one id, so a wiped Redis loses nothing. */
const OFFER_INTERVAL = 5 * SECOND;
/** Quota is charged when a job is made, so few are made ahead. */
const MAX_JOBS_OUT = 64;

export function pendingCount({ db }: Gatherer): number {
  return sql<{ count: number }>(db, 'SELECT count(*) AS count FROM pending_reviews').get()?.count ?? 0;
}

function finish(gatherer: Gatherer, target: string): void {
  sql(gatherer.db, 'DELETE FROM pending_reviews WHERE target = ?').run(target);
  // The answers may make further sources worth asking, but the verdict has waited already.
  if (!gatherer.allowList().why(target)) gatherer.reviewer.reconsider(target, { mayWait: false });
}

/** Lets middle scores go out once they have waited long enough. */
export function releaseHeld(gatherer: Gatherer): void {
  const { db, feed, reviewer } = gatherer;
  const held = sql<{ target: string }>(
    db,
    'SELECT target FROM pending_reviews WHERE held_until BETWEEN 1 AND ? LIMIT 500',
  ).all(gatherer.now());
  if (held.length === 0) return;
  feed.transact(() => {
    for (const { target } of held) {
      sql(db, 'UPDATE pending_reviews SET held_until = 0 WHERE target = ?').run(target);
      reviewer.reconsider(target);
    }
  });
}

function jobFor(gatherer: Gatherer, target: string, stored: string | null): Job | undefined {
  const earlier = stored === null ? undefined : (JSON.parse(stored) as Job);
  if (earlier && earlier.expiresAt > gatherer.now()) return earlier;
  if (gatherer.allowList().why(target)) return undefined;
  const assessment = assess(gatherer, target);
  const job = planJob(gatherer, assessment, sourcesToAsk(gatherer.reviewer.sources, assessment));
  return job.grants.length > 0 ? job : undefined;
}

/** The jobs to put on the queue now: those that are out already, then new ones, doubtful cases first. */
export function dueJobs(gatherer: Gatherer): Job[] {
  const { db, feed } = gatherer;
  const now = gatherer.now();
  const due = sql<{ target: string; job: string | null; due_at: number }>(
    db,
    'SELECT target, job, due_at FROM pending_reviews ORDER BY job IS NULL, held_until IS NULL, queued_at LIMIT ?',
  )
    .all(MAX_JOBS_OUT)
    .filter(({ due_at }) => due_at <= now);
  if (due.length === 0) return [];
  return feed.transact(() =>
    due.flatMap(({ target, job: stored }) => {
      const job = jobFor(gatherer, target, stored);
      if (!job) finish(gatherer, target);
      else
        sql(db, 'UPDATE pending_reviews SET job = ?, due_at = ? WHERE target = ?').run(
          JSON.stringify(job),
          now + OFFER_INTERVAL,
          target,
        );
      return job ? partsOf(job) : [];
    }),
  );
}

/** Takes a result for a part of the job that is out, once. Says whether it did. */
export function acceptResult(gatherer: Gatherer, target: string, id: string, answers: Answers): boolean {
  const { db, feed, reviewer } = gatherer;
  return feed.transact(() => {
    const row = sql<{ job: string | null }>(db, 'SELECT job FROM pending_reviews WHERE target = ?').get(target);
    if (!row?.job) return false;
    const job: Job = JSON.parse(row.job);
    const part = partsOf(job).find((each) => each.id === id);
    if (!part) return false;
    recordAnswers(gatherer, part, answers);
    const grants = job.grants.filter((grant) => !part.grants.includes(grant));
    if (grants.length === 0) finish(gatherer, target);
    else {
      sql(db, 'UPDATE pending_reviews SET job = ? WHERE target = ?').run(JSON.stringify({ ...job, grants }), target);
      // A score that is still in the middle goes on waiting for the rest, until max_wait is over.
      if (!gatherer.allowList().why(target)) reviewer.reconsider(target);
    }
    return true;
  });
}

export function pruneReviews({ db, now, config }: Gatherer): void {
  sql(db, 'DELETE FROM source_answers WHERE at < ?').run(now() - config.ai_analysis.cache_ttl);
  sql(db, 'DELETE FROM ip_analysis WHERE last_updated < ?').run(now() - config.gatherer.history_retention);
  sql(db, 'DELETE FROM pending_reviews WHERE queued_at < ? AND NOT coalesce(held_until, 0)').run(now() - DAY);
}
