import { DAY } from '@bad-ips/core/text/duration';

/** The table sets `isUsed` at each use. */
type Slots = ({ isUsed: boolean } | undefined)[];

/**
 * Empties a table's slots that have been idle for a day or two. Otherwise a quiet host's memory would grow for months.
 * It goes by the host's clock, since logs that share a table may differ in theirs, or have none.
 */
export class Sweeper {
  readonly #slots: Slots;
  #sweptAt = Date.now();

  constructor(slots: Slots) {
    this.#slots = slots;
  }

  /** Call before an empty slot is filled. */
  makeRoom(): void {
    const now = Date.now();
    if (Math.abs(now - this.#sweptAt) < DAY) return;
    this.#sweptAt = now;
    for (const [index, slot] of this.#slots.entries()) {
      if (slot?.isUsed) slot.isUsed = false;
      else this.#slots[index] = undefined;
    }
  }
}
