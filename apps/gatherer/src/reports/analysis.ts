import { type Review, review } from '@bad-ips/scoring/confidence/review';
import { caseOf } from '../blocks/cases.ts';
import type { Gatherer } from '../gatherer.ts';
import type { BadAsn } from './model.ts';

export function verdictOf(gatherer: Gatherer, target: string): Review | undefined {
  const facts = caseOf(gatherer, target);
  return facts.evidence.length ? review(facts) : undefined;
}

export function badAsnOf(_gatherer: Gatherer, _asn: number | null): BadAsn | null {
  return null;
}
