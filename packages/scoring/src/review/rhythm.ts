import type { Evidence } from '@bad-ips/core/protocol/finding';

/** Nobody reads a refusal and types a password again faster. */
const TYPING_TIME = 2500;
/** Attempts this close together are one sitting of a person, or one round of a client. */
const ROUND_GAP = 15_000;
const LARGEST_ROUND = 6;
/** A mail client opens a connection for each folder. */
export const LARGEST_CLIENT_ROUND = 10;
/** Mail clients poll once a minute at most, give or take their jitter. */
const SHORTEST_POLL = 45_000;

export function weightOf(evidence: readonly Pick<Evidence, 'weight'>[]): number {
  let sum = 0;
  for (const { weight } of evidence) sum += weight;
  return sum;
}

/** The attempts on the host that saw the most weight. A rhythm shows on one host, and blurs across several. */
export function onBusiestHost(attempts: readonly Evidence[]): readonly Evidence[] {
  const first = attempts[0]?.hunter;
  if (attempts.every(({ hunter }) => hunter === first)) return attempts;
  const weights = new Map<string, number>();
  for (const { hunter, weight } of attempts) weights.set(hunter, (weights.get(hunter) ?? 0) + weight);
  const most = Math.max(...weights.values());
  const busiest = [...weights].find(([, weight]) => weight === most)?.[0];
  return attempts.filter(({ hunter }) => hunter === busiest);
}

export interface Rhythm {
  /** Most attempts followed the one before faster than a person types. */
  fast: boolean;
  /** Small rounds with pauses between them, as a client retries. */
  inRounds: boolean;
  /** The rounds come as seldom and as evenly as a client polls or backs off. */
  polling: boolean;
  /** The time between rounds, if a timer keeps it. */
  period: number | undefined;
}

export function rhythmOf(all: readonly Evidence[], largestRound = LARGEST_ROUND): Rhythm {
  const attempts = onBusiestHost(all);
  const pauses: number[] = [];
  let quick = 0;
  let previous = attempts[0]?.at ?? 0;
  let roundStart = previous;
  for (let i = 1; i < attempts.length; i++) {
    const { at } = attempts[i] as Evidence;
    if (at - previous < TYPING_TIME) quick++;
    else if (at - previous >= ROUND_GAP) {
      pauses.push(at - roundStart);
      roundStart = at;
    }
    previous = at;
  }
  const fast = quick > (attempts.length - 1) >> 1 && quick > 0;
  const small = pauses.length > 0 && attempts.length / (pauses.length + 1) <= largestRound;
  const pause = small ? (pauses.toSorted((a, b) => a - b)[pauses.length >> 1] as number) : 0;
  if (pause < 25_000) return { fast, inRounds: false, polling: false, period: undefined };

  const shareWithin = (slack: number): number =>
    pauses.filter((each) => Math.abs(each - pause) <= slack).length / pauses.length;
  const timed = pauses.length >= 2 && shareWithin(Math.max(2000, pause * 0.1)) >= 0.75;
  const backsOff = pauses.every((each, i) => each >= 0.9 * (pauses[i - 1] ?? 0));
  const polling = pause >= SHORTEST_POLL && (backsOff || shareWithin(pause / 2) >= 0.65);
  return { fast, inRounds: true, polling, period: timed ? pause : undefined };
}
