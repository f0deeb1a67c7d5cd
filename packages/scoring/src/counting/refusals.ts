import type { Evidence } from '@bad-ips/core/protocol/finding';
import { detached } from '@bad-ips/core/text/detached';
import { hashOf } from '@bad-ips/core/text/hash';

/** Past this many targets, a window ends early. */
const MOST_TARGETS = 20_000;
/** As multiples of `max_failures`: the refusals of a flood, and of one that needs no more than a single burst. */
const FLOOD = 4;
const TORRENT = 20;
/** One page load or mailing is one burst. */
const LEAST_BURSTS = 3;
/** A client that gets one request through for this many refusals is only too eager. */
const REFUSED_PER_ACCEPTED = 4;

interface Balance {
  refused: number;
  bursts: number;
}

const NOTHING: Balance = { refused: 0, bursts: 0 };

/** Nearly every request is accepted, so those are counted in a fixed table. A shared slot only gives more credit. */
const SLOTS = 65_536;

function slotOf(target: string): number {
  const hash = hashOf(target);
  return (hash ^ (hash >>> 16)) & (SLOTS - 1);
}

/** Weighs what each target was refused against what was accepted from it, over this window and the one before. */
export class Refusals {
  readonly #maxFailures: number;
  readonly #window: number;
  #present = new Map<string, Balance>();
  #past = new Map<string, Balance>();
  #since = 0;
  /** For each slot: the number of the window that it was last used in, and what that and the one before accepted. */
  readonly #accepted = new Int32Array(3 * SLOTS);
  #windows = 0;

  constructor(maxFailures: number, window: number) {
    this.#maxFailures = maxFailures;
    this.#window = window;
  }

  accept(target: string, at: number, times: number): void {
    this.#advance(at);
    const row = this.#rowOf(target);
    this.#accepted[row + 1] = (this.#accepted[row + 1] as number) + times;
  }

  /** Gives the number of refusals once they are a flood, and then starts again. */
  refuse(target: string, { at, weight }: Evidence): number | undefined {
    this.#advance(at);
    const present = this.#balanceOf(target);
    const past = this.#past.get(target) ?? NOTHING;
    present.refused += Math.max(1, weight);
    present.bursts += weight;
    const refused = present.refused + past.refused;
    const least = this.#maxFailures * (present.bursts + past.bursts >= LEAST_BURSTS ? FLOOD : TORRENT);
    const row = this.#rowOf(target);
    const accepted = (this.#accepted[row + 1] as number) + (this.#accepted[row + 2] as number);
    if (refused < least || refused < REFUSED_PER_ACCEPTED * accepted) return undefined;
    this.#accepted.fill(0, row, row + 3);
    this.#present.delete(target);
    this.#past.delete(target);
    return refused;
  }

  #advance(at: number): void {
    const age = at - this.#since;
    if (age <= this.#window && this.#present.size < MOST_TARGETS) return;
    const isStale = age > 2 * this.#window;
    this.#past = isStale ? new Map() : this.#present;
    this.#present = new Map();
    this.#since = at;
    this.#windows += isStale ? 2 : 1;
  }

  #rowOf(target: string): number {
    const accepted = this.#accepted;
    const row = 3 * slotOf(target);
    const age = this.#windows - (accepted[row] as number);
    if (age !== 0) {
      accepted[row + 2] = age === 1 ? (accepted[row + 1] as number) : 0;
      accepted[row + 1] = 0;
      accepted[row] = this.#windows;
    }
    return row;
  }

  #balanceOf(target: string): Balance {
    let balance = this.#present.get(target);
    if (!balance) {
      balance = { ...NOTHING };
      this.#present.set(detached(target), balance);
    }
    return balance;
  }
}
