import { EventEmitter } from 'node:events';
import type { Verdict } from '@bad-ips/scoring/review/confidence';
import type { VerdictParts } from '../blocks/verdicts.ts';
import { applyVerdict } from '../blocks/verdicts.ts';
import { activeSources } from '../intel/reputation/registry.ts';
import type { Source } from '../outside/source.ts';
import type { State } from '../store/state.ts';
import { storeAnalysis } from './analysis.ts';
import type { AssessParts } from './assess.ts';
import { type Assessment, assess } from './assess.ts';
import { sourcesToAsk } from './jobs/plan.ts';

type ReviewerParts = Pick<State, 'analyses' | 'pendingReviews'> & AssessParts & VerdictParts;

export class Reviewer {
  readonly sources: readonly Source[];
  readonly events = new EventEmitter<{ verdict: [Verdict] }>();
  readonly #parts: ReviewerParts;

  constructor(parts: ReviewerParts) {
    this.#parts = parts;
    this.sources = activeSources(parts.config);
  }

  /** The instant review. Ingest calls it inside its transaction, for a suspect with new evidence. */
  reconsider(target: string, { mayWait = true, byFailures = false } = {}): void {
    const parts = this.#parts;
    const assessment = assess(parts, target);
    const { review } = assessment;
    storeAnalysis(parts, assessment);
    this.events.emit('verdict', review.verdict);
    const waiting = sourcesToAsk(this.sources, assessment).length > 0 && this.#queue(assessment, mayWait);
    if (!waiting) applyVerdict(parts, target, assessment, byFailures);
  }

  /** Notes that an outside review is owed, and says whether the verdict waits for it. */
  #queue({ target, review }: Assessment, mayWait: boolean): boolean {
    const { config, entries, pendingReviews } = this.#parts;
    const now = this.#parts.now();
    const doubtful = mayWait && review.verdict === 'suspicious' && !entries.get('block', target);
    const heldUntil = pendingReviews.add(target, now, doubtful ? now + config.ai_analysis.max_wait : null);
    return doubtful && heldUntil > now;
  }
}

export interface WithReviewer {
  reviewer: Reviewer;
}
