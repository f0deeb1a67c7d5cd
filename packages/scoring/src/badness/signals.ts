import { SIGNALS, type Signal } from '@bad-ips/core/messages/traffic';

function bySignal(value: (index: number) => number): Record<Signal, number> {
  return Object.fromEntries(SIGNALS.map((signal, index) => [signal, value(index)])) as Record<Signal, number>;
}

/** Each signal's place in a list of counts. */
export const INDEX = bySignal((index) => index);
/** A request's signals are one number, with a bit for each. */
export const BIT = bySignal((index) => 1 << index);

export function emptyCounts(): number[] {
  return new Array<number>(SIGNALS.length).fill(0);
}

export function countSignals(counts: number[], signals: number): void {
  for (let rest = signals; rest; rest &= rest - 1) {
    const index = 31 - Math.clz32(rest & -rest);
    counts[index] = (counts[index] ?? 0) + 1;
  }
}
