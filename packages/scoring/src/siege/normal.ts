import { HOUR } from '@bad-ips/core/text/duration';

/** Older traffic counts for less, by this time constant. */
const MEMORY = 6 * HOUR;
const MOST_KEYS = 2000;

/** How many suspects a site has in peace, by pattern and part. */
export class Normal {
  readonly #counts = new Map<string, number>();
  /** The time that the counts stand for. */
  #watched = 0;

  add(key: string): void {
    const count = this.#counts.get(key);
    if (count === undefined && this.#counts.size >= MOST_KEYS) this.#keepBusiest();
    this.#counts.set(key, (count ?? 0) + 1);
  }

  pass(time: number): void {
    this.#watched += time;
    if (this.#watched < 1.5 * MEMORY) return;
    const factor = MEMORY / this.#watched;
    for (const [key, count] of this.#counts) {
      if (count * factor < 1) this.#counts.delete(key);
      else this.#counts.set(key, count * factor);
    }
    this.#watched = MEMORY;
  }

  /** For each millisecond. `early` more were seen, and all of them in no less than the time `least`. */
  rate(key: string, early: number, least: number): number {
    return ((this.#counts.get(key) ?? 0) + early) / Math.max(least, this.#watched);
  }

  #keepBusiest(): void {
    const ranked = [...this.#counts].sort((a, b) => b[1] - a[1]);
    for (const [key] of ranked.slice(MOST_KEYS / 2)) this.#counts.delete(key);
  }
}
