import type { Evidence } from '@bad-ips/core/protocol/finding';
import { detached } from '@bad-ips/core/text/detached';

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
  accepted: number;
  refused: number;
  bursts: number;
}

const NOTHING: Balance = { accepted: 0, refused: 0, bursts: 0 };

/** Weighs what each target was refused against what was accepted from it, over this window and the one before. */
export class Refusals {
  readonly #maxFailures: number;
  readonly #window: number;
  #present = new Map<string, Balance>();
  #past = new Map<string, Balance>();
  #since = 0;

  constructor(maxFailures: number, window: number) {
    this.#maxFailures = maxFailures;
    this.#window = window;
  }

  accept(target: string, at: number, times: number): void {
    this.#balanceOf(target, at).accepted += times;
  }

  /** Gives the number of refusals once they are a flood, and then starts again. */
  refuse(target: string, { at, weight }: Evidence): number | undefined {
    const present = this.#balanceOf(target, at);
    const past = this.#past.get(target) ?? NOTHING;
    present.refused += Math.max(1, weight);
    present.bursts += weight;
    const refused = present.refused + past.refused;
    const least = this.#maxFailures * (present.bursts + past.bursts >= LEAST_BURSTS ? FLOOD : TORRENT);
    if (refused < least || refused < REFUSED_PER_ACCEPTED * (present.accepted + past.accepted)) return undefined;
    this.#present.delete(target);
    this.#past.delete(target);
    return refused;
  }

  #balanceOf(target: string, at: number): Balance {
    const age = at - this.#since;
    if (age > this.#window || this.#present.size >= MOST_TARGETS) {
      this.#past = age > 2 * this.#window ? new Map() : this.#present;
      this.#present = new Map();
      this.#since = at;
    }
    let balance = this.#present.get(target);
    if (!balance) {
      balance = { ...NOTHING };
      this.#present.set(detached(target), balance);
    }
    return balance;
  }
}
