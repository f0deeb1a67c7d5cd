import type { Config } from '@bad-ips/core/config/schema';
import type { WebRequest } from '@bad-ips/core/protocol/finding';
import { describeSiege, type Siege, siegeKey } from '@bad-ips/core/protocol/siege';
import { MINUTE } from '@bad-ips/core/text/duration';
import type { AllowList } from '@bad-ips/core/trust/allow-list';
import { SiegeWatch } from '@bad-ips/scoring/siege/watch';
import { offlineAllowList } from './allowed.ts';

const MOST_REPORTED = 10_000;

/** `addresses` is the most that it was confirmed with. */
export interface ReplayedSiege extends Siege {
  since: number;
  reason: string;
}

/** Notices sieges by a log's own clock, as a hunter would. */
export class SiegeReplay {
  readonly #watch: SiegeWatch;
  readonly #all: ReplayedSiege[] = [];
  #latest = 0;

  constructor(config: Config) {
    let allowList: AllowList | undefined;
    this.#watch = new SiegeWatch(config.siege, {
      isExempt(target) {
        allowList ??= offlineAllowList(config);
        return allowList.why(target) !== undefined;
      },
      confirm: (siege, since, isNew) => {
        const row = { ...siege, reason: describeSiege(siege) };
        const known = isNew ? undefined : this.#all.findLast((each) => siegeKey(each) === siegeKey(siege));
        if (known) Object.assign(known, siege.addresses > known.addresses ? row : { until: siege.until });
        else if (this.#all.length < MOST_REPORTED) this.#all.push({ ...row, since });
      },
    });
  }

  see(ip: string, request: WebRequest, signals: number, at: number): void {
    if (at !== this.#latest) this.#watch.advance(at);
    this.#latest = at;
    this.#watch.see(ip, request, signals, at);
  }

  results(): ReplayedSiege[] {
    this.#watch.advance(this.#latest + 2 * MINUTE);
    return this.#all;
  }
}
