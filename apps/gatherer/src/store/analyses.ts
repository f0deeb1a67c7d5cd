import type { Factor, Review, Verdict } from '@bad-ips/scoring/review/confidence';
import { Tables } from './tables.ts';

export interface StoredAnalysis {
  confidence: number;
  false_positive_score: number;
  verdict: Verdict;
  reasoning: string;
  factors: Factor[];
  /** Each source's score. */
  reputation: Record<string, number>;
  asn: number | null;
  updated_at: number;
}

type Row = Omit<StoredAnalysis, 'factors' | 'reputation'> & Record<'factors' | 'reputation', string>;

/** `ip_analysis`: each target's latest review. */
export class Analyses extends Tables {
  put(target: string, review: Review, more: Pick<StoredAnalysis, 'asn' | 'reasoning' | 'reputation'>): void {
    this.sql(
      `INSERT INTO ip_analysis (ip, confidence_score, false_positive_score, reputation_sources, analysis_timestamp,
         last_updated, ai_verdict, reasoning, factors, asn)
       VALUES (:target, :confidence, :falsePositiveScore, :reputation, :now, :now, :verdict, :reasoning, :factors, :asn)
       ON CONFLICT DO UPDATE SET confidence_score = :confidence, false_positive_score = :falsePositiveScore,
         reputation_sources = :reputation, last_updated = :now, ai_verdict = :verdict, reasoning = :reasoning,
         factors = :factors, asn = :asn`,
    ).run({
      ...review,
      ...more,
      target,
      now: this.now(),
      reputation: JSON.stringify(more.reputation),
      factors: JSON.stringify(review.factors),
    });
  }

  get(target: string): StoredAnalysis | undefined {
    const row = this.sql<Row>(
      `SELECT confidence_score AS confidence, false_positive_score, ai_verdict AS verdict, reasoning, factors,
         reputation_sources AS reputation, asn, last_updated AS updated_at FROM ip_analysis WHERE ip = ?`,
    ).get(target);
    return row && { ...row, factors: JSON.parse(row.factors), reputation: JSON.parse(row.reputation) };
  }

  attachWhois(target: string, record: object): void {
    this.sql('UPDATE ip_analysis SET whois_data = ? WHERE ip = ?').run(JSON.stringify(record), target);
  }

  forgetBefore(at: number): void {
    this.sql('DELETE FROM ip_analysis WHERE last_updated < ?').run(at);
  }
}
