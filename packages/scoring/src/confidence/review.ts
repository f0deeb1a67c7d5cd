import type { Evidence } from '@bad-ips/core/evidence/finding';

export type Verdict = 'malicious' | 'suspicious' | 'likely_clean';

export interface Factor {
  name: string;
  points: number;
  /** One sentence for the operator. It never quotes a user name. */
  detail: string;
}

/** All that is known about one target from the fleet's own logs. */
export interface Case {
  now: number;
  /** Oldest first: the latest failures and probes (at most 200, from the last day), and successes (at most 50, 30 days). */
  evidence: readonly Evidence[];
  /** Local blocks, by any hunter, that had ended before the present trouble began. */
  earlierBlocks: number;
  /** When an operator last lifted a block on this target. */
  falsePositiveAt?: number;
  /** Factors from outside the evidence: the AS, reputation, the AI. */
  context?: readonly Factor[];
}

export interface Review {
  confidence: number;
  falsePositiveScore: number;
  verdict: Verdict;
  factors: Factor[];
}

export function review({ evidence, context = [] }: Case): Review {
  const weight = evidence.reduce((sum, each) => sum + each.weight, 0);
  const factors = [{ name: 'volume', points: weight * 15, detail: `${weight} failed attempts` }, ...context];
  const confidence = Math.max(
    0,
    Math.min(
      100,
      factors.reduce((sum, each) => sum + each.points, 0),
    ),
  );
  const verdict = confidence > 70 ? 'malicious' : confidence > 30 ? 'suspicious' : 'likely_clean';
  return { confidence, falsePositiveScore: 100 - confidence, verdict, factors };
}
