import { targetOf } from '@bad-ips/core/net/address';
import type { Evidence } from '@bad-ips/core/protocol/finding';
import { detached } from '@bad-ips/core/text/detached';

const MOST_ADDRESSES = 5000;
const MOST_EACH = 20;

/** The latest failures of the latest addresses. The judge forgets an address once it is blocked, and this does not. */
export class RecentGuesses {
  readonly #byTarget = new Map<string, Evidence[]>();

  add({ hunter, at, ip, kind, service, rule, weight, traits, user, unknownUser }: Evidence): void {
    const guess = {
      hunter,
      at,
      ip: detached(ip),
      kind,
      service,
      rule,
      weight,
      traits,
      user: user && detached(user),
      unknownUser,
    };
    const target = targetOf(guess.ip);
    const earlier = this.#byTarget.get(target) ?? [];
    this.#byTarget.delete(target);
    this.#byTarget.set(target, [...earlier.slice(1 - MOST_EACH), guess]);
    const [oldest] = this.#byTarget.keys();
    if (oldest && this.#byTarget.size > MOST_ADDRESSES) this.#byTarget.delete(oldest);
  }

  between(target: string, since: number, upTo: number): Evidence[] {
    return (this.#byTarget.get(target) ?? []).filter(({ at }) => at > since && at <= upTo);
  }
}
