import type { Job } from '../outside/job.ts';
import { Tables } from './tables.ts';

/** `pending_reviews`: the outside reviews that are owed. */
export class PendingReviews extends Tables {
  /** Gives the time up to which the verdict is held, or 0. The first hold stands. */
  add(target: string, now: number, holdUntil: number | null): number {
    const row = this.sql<{ held_until: number | null }>(
      `INSERT INTO pending_reviews (target, queued_at, due_at, held_until) VALUES (:target, :now, :now, :holdUntil)
       ON CONFLICT DO UPDATE SET held_until = coalesce(held_until, :holdUntil) RETURNING held_until`,
    ).get({ target, now, holdUntil });
    return row?.held_until ?? 0;
  }

  count(): number {
    return this.countOf('pending_reviews');
  }

  heldLongEnough(): string[] {
    return this.targetsOf('SELECT target FROM pending_reviews WHERE held_until BETWEEN 1 AND ? LIMIT 500', this.now());
  }

  endHold(target: string): void {
    this.sql('UPDATE pending_reviews SET held_until = 0 WHERE target = ?').run(target);
  }

  /** Those that are due among the first in line: jobs that are out, then held verdicts, then the oldest. */
  dueAmongFirst(count: number, now: number): { target: string; job: Job | undefined }[] {
    return this.sql<{ target: string; job: string | null; due_at: number }>(
      `SELECT target, job, due_at FROM pending_reviews ORDER BY job IS NULL, held_until IS NULL, queued_at LIMIT ${count}`,
    )
      .all()
      .filter(({ due_at }) => due_at <= now)
      .map(({ target, job }) => ({ target, job: job ? JSON.parse(job) : undefined }));
  }

  jobOf(target: string): Job | undefined {
    const row = this.sql<{ job: string | null }>('SELECT job FROM pending_reviews WHERE target = ?').get(target);
    return row?.job ? JSON.parse(row.job) : undefined;
  }

  /** Without `dueAt`, it stays due when it was. */
  putJob(job: Job, dueAt?: number): void {
    const update = this.sql('UPDATE pending_reviews SET job = ?, due_at = coalesce(?, due_at) WHERE target = ?');
    update.run(JSON.stringify(job), dueAt ?? null, job.target);
  }

  remove(target: string): void {
    this.sql('DELETE FROM pending_reviews WHERE target = ?').run(target);
  }

  /** A held verdict stays. */
  forgetBefore(at: number): void {
    this.sql('DELETE FROM pending_reviews WHERE queued_at < ? AND NOT coalesce(held_until, 0)').run(at);
  }
}
