import { SIGNALS, type Signal } from '@bad-ips/core/protocol/traffic';

function bySignal(value: (index: number) => number): Record<Signal, number> {
  return Object.fromEntries(SIGNALS.map((signal, index) => [signal, value(index)])) as Record<Signal, number>;
}

/** Each signal's place in a list of counts. */
export const INDEX = bySignal((index) => index);
/** A request's signals are one number, with a bit for each. */
export const BIT = bySignal((index) => 1 << index);

/** A declared crawler reads robots.txt, or a declared preview or monitor a page. */
export const DECLARED_ERRAND = BIT.robotPage | BIT.harmless;

/** Counts decay, so V8 is made to store them as fractions from the start, and need not convert each list later. */
const NO_COUNTS = SIGNALS.map(() => 0.5).fill(0);

export function emptyCounts(): number[] {
  return NO_COUNTS.slice();
}

export function countSignals(counts: number[], signals: number, times = 1): void {
  for (let rest = signals; rest; rest &= rest - 1) {
    const index = 31 - Math.clz32(rest & -rest);
    counts[index] = (counts[index] ?? 0) + times;
  }
}
