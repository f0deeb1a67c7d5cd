import { counted } from '@bad-ips/core/text/counted';
import { CAUSES, type Cause, type Score } from './visitor.ts';

/** An address that has decayed below this no longer counts as one that misbehaves. */
const OFFENDING = 0.2;

/** The sum over some visitors. `guessing` says whether failed logins count. */
export class Tally {
  readonly #scores: readonly Score[];
  readonly #guessing: boolean;
  readonly bad: number;
  readonly good: number;
  readonly guesses: number;
  /** Distinct addresses that misbehave. */
  readonly addresses: number;
  readonly badness: number;

  constructor(scores: readonly Score[], guessing: boolean) {
    let [conduct, agents, good, guesses, addresses] = [0, 0, 0, 0, 0];
    for (const score of scores) {
      const guess = score.points.guess * score.scale;
      const agent = (score.points.fakeEngine + score.points.spamAgent) * score.scale;
      const own = score.bad - agent - (guessing ? 0 : guess);
      conduct += own;
      agents += agent;
      good += score.good;
      if (guessing) guesses += guess;
      if (own >= OFFENDING) addresses++;
    }
    this.#scores = scores;
    this.#guessing = guessing;
    // A user agent only adds weight to what its sender did.
    this.bad = conduct + Math.min(agents, conduct / 2);
    this.good = good;
    this.guesses = guesses;
    this.addresses = addresses;
    this.badness = this.bad - good;
  }

  get bringsLittleGood(): boolean {
    return this.good * 5 <= this.bad;
  }

  /** The weightiest first. */
  reasons(): string[] {
    const from = (addresses: number): string => `from ${counted(addresses, 'address', 'addresses')}`;
    const reasons = (Object.keys(CAUSES) as Cause[])
      .filter((cause) => this.#guessing || cause !== 'guess')
      .map((cause) => {
        const each = this.#scores.map(({ points, scale }) => points[cause] * scale).filter((own) => own >= OFFENDING);
        return { cause, addresses: each.length, sum: each.reduce((sum, own) => sum + own, 0) };
      })
      .filter(({ addresses }) => addresses > 0)
      .sort((a, b) => b.sum - a.sum)
      .map(({ cause, addresses }) => `${CAUSES[cause]} ${from(addresses)}`);
    const good = this.#scores.filter((score) => score.good >= OFFENDING).length;
    return good ? [...reasons, `in its favour, ordinary browsing or logins ${from(good)}`] : reasons;
  }
}
