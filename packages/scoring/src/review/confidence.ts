import { DAY } from '@bad-ips/core/text/duration';
import { judgeBehaviour } from './behaviour.ts';
import type { Case } from './case.ts';
import type { Factor } from './factor.ts';

export type { Case, Factor };

export type Verdict = 'malicious' | 'suspicious' | 'likely_clean';

export interface Review {
  confidence: number;
  falsePositiveScore: number;
  verdict: Verdict;
  /** Whether the evidence shows a sign of an attack. */
  hostile: boolean;
  factors: Factor[];
}

function scoreOf(factors: readonly Factor[]): number {
  const sum = factors.reduce((total, { points }) => total + points, 0);
  return Math.max(0, Math.min(100, sum));
}

/** A weak sign, by this machine's time zone: people work at all hours. */
function timeOfDay(at: number): Factor[] {
  const date = new Date(at);
  const hour = date.getHours();
  if (hour < 5) return [{ name: 'time_of_day', points: 3, detail: 'The latest attempt came at night.' }];
  if (hour < 8 || hour >= 18 || date.getDay() % 6 === 0) return [];
  return [{ name: 'time_of_day', points: -3, detail: 'The latest attempt came in business hours.' }];
}

export function review({ now, evidence, earlierBlocks, falsePositiveAt, context = [] }: Case): Review {
  const { factors, hostile } = judgeBehaviour(evidence);
  const last = evidence.findLast(({ kind }) => kind !== 'success');
  if (last) factors.push(...timeOfDay(last.at));
  // A device with an old password is blocked again and again too, so repeats alone prove nothing.
  if (hostile && earlierBlocks > 0) {
    const detail = `Blocked ${earlierBlocks === 1 ? 'once' : `${earlierBlocks} times`} before.`;
    factors.push({ name: 'repeat_offender', points: Math.min(24, 8 * earlierBlocks), detail });
  }
  if (falsePositiveAt !== undefined && now - falsePositiveAt < 90 * DAY) {
    factors.push({ name: 'false_positive', points: -25, detail: 'An operator has unblocked this address before.' });
  }
  const falsePositiveScore = 100 - scoreOf(factors);
  factors.push(...context.map((each) => (each.circumstantial && !hostile ? { ...each, points: 0 } : each)));
  const confidence = scoreOf(factors);
  const verdict = confidence > 70 ? 'malicious' : confidence > 30 ? 'suspicious' : 'likely_clean';
  return { confidence, falsePositiveScore, verdict, hostile, factors };
}
