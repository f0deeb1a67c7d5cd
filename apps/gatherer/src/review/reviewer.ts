import { review } from '@bad-ips/scoring/confidence/review';
import { caseOf } from '../blocks/cases.ts';
import { applyVerdict } from '../blocks/verdicts.ts';
import type { Gatherer } from '../gatherer.ts';

export class Reviewer {
  readonly #gatherer: Gatherer;

  constructor(gatherer: Gatherer) {
    this.#gatherer = gatherer;
  }

  /** The instant review. Ingest calls it inside its transaction, for a suspect with new evidence. */
  reconsider(target: string): void {
    const facts = caseOf(this.#gatherer, target);
    applyVerdict(this.#gatherer, target, review(facts), facts.evidence);
  }
}
