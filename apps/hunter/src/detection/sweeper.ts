import { DAY } from '@bad-ips/core/text/duration';

/** Empties a table's slots that have been idle for a day. Otherwise a quiet host's memory would grow for months. */
export class Sweeper {
  readonly #slots: ({ at: number } | undefined)[];
  #due = 0;

  constructor(slots: ({ at: number } | undefined)[]) {
    this.#slots = slots;
  }

  /** Call with the time of each line, once its own slot has that time. */
  pass(at: number): void {
    if (at < this.#due) return;
    this.#due = at + DAY;
    const slots = this.#slots;
    for (let slot = 0; slot < slots.length; slot++) if ((slots[slot]?.at ?? at) < at - DAY) slots[slot] = undefined;
  }
}
