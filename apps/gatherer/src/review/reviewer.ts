import { EventEmitter } from 'node:events';
import { sql } from '@bad-ips/core/platform/database';
import type { Verdict } from '@bad-ips/scoring/review/confidence';
import { applyVerdict } from '../blocks/verdicts.ts';
import type { Gatherer } from '../gatherer.ts';
import { storeAnalysis } from './analysis.ts';
import { Networks } from '../intel/lists/as-scores.ts';
import { type Assessment, assess } from './assess.ts';
import { sourcesToAsk } from './jobs/plan.ts';
import { activeSources } from '../intel/reputation/registry.ts';
import type { Source } from '../outside/source.ts';

export class Reviewer {
  readonly networks: Networks;
  readonly sources: readonly Source[];
  readonly events = new EventEmitter<{ verdict: [Verdict] }>();
  readonly #gatherer: Gatherer;

  constructor(gatherer: Gatherer) {
    this.#gatherer = gatherer;
    this.networks = new Networks(gatherer);
    this.sources = activeSources(gatherer.config);
  }

  /** The instant review. Ingest calls it inside its transaction, for a suspect with new evidence. */
  reconsider(target: string, { mayWait = true, byFailures = false } = {}): void {
    const gatherer = this.#gatherer;
    const assessment = assess(gatherer, target);
    const { review } = assessment;
    storeAnalysis(gatherer, assessment);
    this.events.emit('verdict', review.verdict);
    const waiting = sourcesToAsk(this.sources, assessment).length > 0 && this.#queue(assessment, mayWait);
    if (!waiting) applyVerdict(gatherer, target, assessment, byFailures);
  }

  /** Notes that an outside review is owed, and says whether the verdict waits for it. */
  #queue({ target, review }: Assessment, mayWait: boolean): boolean {
    const { db, config, entries } = this.#gatherer;
    const now = this.#gatherer.now();
    const doubtful = mayWait && review.verdict === 'suspicious' && !entries.get('block', target);
    const row = sql<{ held_until: number | null }>(
      db,
      `INSERT INTO pending_reviews (target, queued_at, due_at, held_until) VALUES (:target, :now, :now, :until)
       ON CONFLICT DO UPDATE SET held_until = coalesce(held_until, :until) RETURNING held_until`,
    ).get({ target, now, until: doubtful ? now + config.ai_analysis.max_wait : null });
    return doubtful && (row?.held_until ?? 0) > now;
  }
}
