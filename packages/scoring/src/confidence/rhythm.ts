import type { Evidence } from '@bad-ips/core/evidence/finding';

/** Attempts this close together are one sitting of a person, or one round of a client. */
const ROUND_GAP = 15_000;
const LARGEST_ROUND = 6;

export function weightOf(evidence: readonly Evidence[]): number {
  return evidence.reduce((sum, { weight }) => sum + weight, 0);
}

function median(values: readonly number[]): number {
  return [...values].sort((a, b) => a - b)[values.length >> 1] ?? Number.POSITIVE_INFINITY;
}

function gapsOf(times: readonly number[]): number[] {
  return times.slice(1).map((at, index) => at - (times[index] as number));
}

/** The attempts on the host that saw the most weight. A rhythm shows on one host, and blurs across several. */
export function onBusiestHost(attempts: readonly Evidence[]): Evidence[] {
  const weights = new Map<string, number>();
  for (const { hunter, weight } of attempts) weights.set(hunter, (weights.get(hunter) ?? 0) + weight);
  const most = Math.max(...weights.values());
  const busiest = [...weights].find(([, weight]) => weight === most)?.[0];
  return attempts.filter(({ hunter }) => hunter === busiest);
}

export interface Rhythm {
  /** The median time between attempts. */
  gap: number;
  /** Small rounds with pauses between them, as a client retries. */
  inRounds: boolean;
  /** The time between rounds, if a timer keeps it. */
  period?: number;
}

export function rhythmOf(attempts: readonly Evidence[]): Rhythm {
  const times = onBusiestHost(attempts).map(({ at }) => at);
  const gaps = gapsOf(times);
  const starts = times.filter((_, index) => (gaps[index - 1] ?? ROUND_GAP) >= ROUND_GAP);
  const pauses = gapsOf(starts);
  const pause = median(pauses);
  const inRounds = pauses.length > 0 && pause >= 25_000 && times.length / starts.length <= LARGEST_ROUND;
  const onTime = pauses.filter((each) => Math.abs(each - pause) <= Math.max(2000, pause * 0.05));
  const timed = inRounds && pauses.length >= 2 && onTime.length >= pauses.length * 0.75;
  return { gap: median(gaps), inRounds, period: timed ? pause : undefined };
}
