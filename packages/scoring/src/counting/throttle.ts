import type { Finding } from '@bad-ips/core/protocol/finding';
import { detached } from '@bad-ips/core/text/detached';
import { MINUTE } from '@bad-ips/core/text/duration';
import { MOST_FAILURES } from '../review/case.ts';

const WINDOW = 10 * MINUTE;
const MOST_TARGETS = 20_000;

/** Keeps what would tell the review nothing new out of the outbox: a flood's tail, and a client's routine logins. */
export class Throttle {
  #seen = new Map<string, { failures: number; logins?: Set<string> }>();
  #since = 0;
  readonly #most: number;

  /** `most` failures of a target pass in each window. */
  constructor(most = MOST_FAILURES) {
    this.#most = most;
  }

  forget(target: string): void {
    this.#seen.delete(target);
  }

  admits({ kind, service, user }: Finding, target: string, at: number): boolean {
    if (Math.abs(at - this.#since) > WINDOW || this.#seen.size >= MOST_TARGETS) {
      this.#seen = new Map();
      this.#since = at;
    }
    let seen = this.#seen.get(target);
    if (!seen) {
      seen = { failures: 0 };
      this.#seen.set(detached(target), seen);
    }
    if (kind !== 'success') {
      // A login that follows a failure is news again.
      seen.logins = undefined;
      return ++seen.failures <= this.#most;
    }
    seen.logins ??= new Set();
    const known = seen.logins.size;
    return seen.logins.add(detached(`${service} ${user}`)).size > known;
  }
}
