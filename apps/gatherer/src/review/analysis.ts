import { sql } from '@bad-ips/core/platform/database';
import type { BadAsn } from '@bad-ips/scoring/asn/bad-asn';
import type { Classification } from '@bad-ips/scoring/asn/classification';
import type { Factor, Review, Verdict } from '@bad-ips/scoring/review/confidence';
import type { Gatherer } from '../gatherer.ts';
import type { Assessment } from './assess.ts';

export interface Analysis {
  confidence: number;
  false_positive_score: number;
  verdict: Verdict;
  reasoning: string;
  factors: Factor[];
  /** Each source's score. */
  reputation: Record<string, number>;
  asn: number | null;
  bad_asn: BadAsn | null;
  asn_classification: Classification;
  updated_at: number;
}

function reasoningOf({ factors }: Review): string {
  return factors.map(({ detail, points }) => `${detail} (${points > 0 ? '+' : ''}${points})`).join(' ');
}

export function storeAnalysis({ db, now }: Gatherer, { target, asn, answers, review }: Assessment): void {
  const scored = answers.filter(({ source, score }) => source !== 'ai' && score !== undefined);
  sql(
    db,
    `INSERT INTO ip_analysis (ip, confidence_score, false_positive_score, reputation_sources, analysis_timestamp,
       last_updated, ai_verdict, reasoning, factors, asn)
     VALUES (:target, :confidence, :falsePositiveScore, :reputation, :now, :now, :verdict, :reasoning, :factors, :asn)
     ON CONFLICT DO UPDATE SET confidence_score = :confidence, false_positive_score = :falsePositiveScore,
       reputation_sources = :reputation, last_updated = :now, ai_verdict = :verdict, reasoning = :reasoning,
       factors = :factors, asn = :asn`,
  ).run({
    ...review,
    target,
    asn: asn ?? null,
    now: now(),
    reputation: JSON.stringify(Object.fromEntries(scored.map(({ source, score }) => [source, score]))),
    reasoning: reasoningOf(review),
    factors: JSON.stringify(review.factors),
  });
}

export function networkVerdicts(
  { reviewer }: Gatherer,
  asn: number | null,
): Pick<Analysis, 'asn' | 'bad_asn' | 'asn_classification'> {
  if (asn === null) return { asn, bad_asn: null, asn_classification: { score: 0, reasons: [] } };
  return { asn, bad_asn: reviewer.networks.badAsn(asn), asn_classification: reviewer.networks.classification(asn) };
}

type Row = Omit<Analysis, 'factors' | 'reputation' | 'bad_asn' | 'asn_classification'> &
  Record<'factors' | 'reputation', string>;

/** A target's latest review. */
export function analysisOf(gatherer: Gatherer, target: string): Analysis | undefined {
  const row = sql<Row>(
    gatherer.db,
    `SELECT confidence_score AS confidence, false_positive_score, ai_verdict AS verdict, reasoning, factors,
       reputation_sources AS reputation, asn, last_updated AS updated_at FROM ip_analysis WHERE ip = ?`,
  ).get(target);
  if (!row) return undefined;
  return {
    ...row,
    factors: JSON.parse(row.factors),
    reputation: JSON.parse(row.reputation),
    ...networkVerdicts(gatherer, row.asn),
  };
}
