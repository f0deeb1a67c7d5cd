import type { Evidence } from '@bad-ips/core/protocol/finding';
import { detached } from '@bad-ips/core/text/detached';
import { History } from '../review/history.ts';

const MOST_SUSPECTS = 30_000;
const MOST_KEPT = 100_000;

/** The recent failures of the targets that are not blocked, within a fixed amount of memory. */
export class Suspects {
  #histories = new Map<string, History>();
  readonly #loginsFrom: (target: string, at: number) => Evidence[];
  /** No less than the number of failures held. */
  #kept = 0;

  constructor(loginsFrom: (target: string, at: number) => Evidence[]) {
    this.#loginsFrom = loginsFrom;
  }

  fail(target: string, failure: Evidence): History {
    if (++this.#kept > MOST_KEPT || this.#histories.size >= MOST_SUSPECTS) this.#makeRoom();
    let history = this.#histories.get(target);
    if (!history) {
      history = new History();
      for (const login of this.#loginsFrom(target, failure.at)) history.add(login);
      this.#histories.set(detached(target), history);
    }
    history.add(failure);
    return history;
  }

  logIn(target: string, login: Evidence): void {
    this.#histories.get(target)?.add(login);
  }

  forget(target: string): void {
    this.#kept -= this.#histories.get(target)?.size ?? 0;
    this.#histories.delete(target);
  }

  forgetQuietSince(at: number): void {
    for (const [target, { lastFailureAt = 0 }] of this.#histories) if (lastFailureAt < at) this.forget(target);
  }

  targets(): Iterable<string> {
    return this.#histories.keys();
  }

  /** Those with one failure go first, so that a flood of them does not hide a guesser. Then the quietest go. */
  #makeRoom(): void {
    const worth = (history: History): number => (history.lastFailureAt ?? 0) / (history.size > 1 ? 1 : 2);
    const byWorth = [...this.#histories].sort(([, a], [, b]) => worth(b) - worth(a));
    this.#histories = new Map();
    this.#kept = 0;
    for (const [target, history] of byWorth.slice(0, MOST_SUSPECTS / 2)) {
      if (this.#kept > MOST_KEPT / 2) break;
      this.#histories.set(target, history);
      this.#kept += history.size;
    }
  }
}
