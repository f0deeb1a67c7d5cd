import { detached } from '@bad-ips/core/text/detached';
import { SECOND } from '@bad-ips/core/text/duration';
import type { FallBack } from './detector.ts';

/** Past this many addresses all rounds are forgotten, which at worst counts a fall-back. */
const MOST_ROUNDS = 4096;
/** Nobody sees a refusal and has the whole round run again this soon. */
const HASTE = 4 * SECOND;

interface Round {
  user: string;
  at: number;
  ways: string[];
  /** Tries that were taken for fall-backs. */
  spared: number;
  /** It has gone on as no client's negotiation does. */
  guessing: boolean;
}

/** Tells one attempt that a client makes in several ways from several attempts. */
export class Rounds {
  readonly #latest = new Map<string, Round>();

  /** How many attempts a try adds: none for a fall-back, and all that were spared once they prove to be guesses. */
  count({ most, within }: FallBack, ip: string, user: string, way: string | undefined, at: number): number {
    const round = this.#latest.get(ip) ?? this.#open(ip);
    const pause = Math.abs(at - round.at);
    const startsOver = way !== undefined && round.ways.includes(way);
    round.at = at;
    if (round.user !== user || pause > (startsOver ? HASTE : within)) {
      if (round.user !== user) round.user = detached(user);
      if (way !== undefined) round.ways = [detached(way)];
      round.spared = 0;
      round.guessing = false;
      return 1;
    }
    if (round.guessing) return 1;
    round.guessing = startsOver || round.spared >= most;
    if (round.guessing) return 1 + round.spared;
    if (way !== undefined) round.ways.push(detached(way));
    round.spared++;
    return 0;
  }

  #open(ip: string): Round {
    if (this.#latest.size >= MOST_ROUNDS) this.#latest.clear();
    const round = { user: '', at: 0, ways: [], spared: 0, guessing: false };
    this.#latest.set(detached(ip), round);
    return round;
  }
}
