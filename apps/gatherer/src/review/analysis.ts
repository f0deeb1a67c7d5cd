import type { BadAsn } from '@bad-ips/scoring/asn/bad-asn';
import type { Classification } from '@bad-ips/scoring/asn/classification';
import type { Review } from '@bad-ips/scoring/review/confidence';
import type { WithAsScores } from '../intel/lists/as-scores.ts';
import type { StoredAnalysis } from '../store/analyses.ts';
import type { State } from '../store/state.ts';
import type { Assessment } from './assess.ts';

export interface Analysis extends StoredAnalysis {
  bad_asn: BadAsn | null;
  asn_classification: Classification;
}

function reasoningOf({ factors }: Review): string {
  return factors.map(({ detail, points }) => `${detail} (${points > 0 ? '+' : ''}${points})`).join(' ');
}

export function storeAnalysis(
  { analyses }: Pick<State, 'analyses'>,
  { target, asn, answers, review }: Assessment,
): void {
  const scores = answers.flatMap(({ source, score }) =>
    source === 'ai' || score === undefined ? [] : [[source, score]],
  );
  analyses.put(target, review, {
    asn: asn ?? null,
    reasoning: reasoningOf(review),
    reputation: Object.fromEntries(scores),
  });
}

export function networkVerdicts(
  { asScores }: WithAsScores,
  asn: number | null,
): Pick<Analysis, 'asn' | 'bad_asn' | 'asn_classification'> {
  if (asn === null) return { asn, bad_asn: null, asn_classification: { score: 0, reasons: [] } };
  return { asn, bad_asn: asScores.badAsn(asn), asn_classification: asScores.classification(asn) };
}

/** A target's latest review. */
export function analysisOf(parts: Pick<State, 'analyses'> & WithAsScores, target: string): Analysis | undefined {
  const stored = parts.analyses.get(target);
  return stored && { ...stored, ...networkVerdicts(parts, stored.asn) };
}
