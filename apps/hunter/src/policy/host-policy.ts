import { withPolicies } from '@bad-ips/core/config/policy';
import type { Config } from '@bad-ips/core/config/schema';
import type { Log } from '@bad-ips/core/platform/log';
import { MAX_LINE_LENGTH } from '@bad-ips/core/protocol/batch';
import {
  MAX_REPORTED_OVERRIDES,
  NO_POLICY,
  type PolicyEntry,
  type PolicyStatus,
  policiesFor,
  policyId,
} from '@bad-ips/core/protocol/policy';
import { printable } from '@bad-ips/core/text/printable';
import { describeError } from '@bad-ips/core/text/user-error';
import { readMeta, updateMeta } from '../store/meta.ts';
import type { HunterStore } from '../store/state.ts';
import { checkPolicies } from './check.ts';

type Store = Pick<HunterStore, 'db' | 'mirror'>;

const clip = (text: string): string => printable(text).slice(0, MAX_LINE_LENGTH);

/** For commands, which see only the host's files. */
export function configInForce(own: Config, { db }: Pick<Store, 'db'>): Config {
  const kept = readMeta(db, 'policy');
  return kept && kept.status.id !== NO_POLICY ? withPolicies(own, kept.policies).config : own;
}

/** Keeps a hunter's config in step with the fleet's policies, or with the last ones that it could use. */
export class HostPolicy {
  /** One object for the daemon's whole life, whose sections are replaced when the policy changes. */
  readonly config: Config;
  status: PolicyStatus = { id: NO_POLICY, overridden: [] };
  readonly #own: Config;
  readonly #state: Store;
  readonly #name: string | undefined;
  readonly #log: Log;
  /** The last ones that this host could use. */
  #good: PolicyEntry[];
  #inForce = '[]';

  /** `name` is unset for a hunter that works alone. */
  constructor(own: Config, state: Store, name: string | undefined, log: Log) {
    this.config = { ...own };
    this.#own = own;
    this.#state = state;
    this.#name = name;
    this.#log = log;
    this.#good = readMeta(state.db, 'policy')?.policies ?? [];
    this.refresh();
  }

  /** Call when the fleet's entries may have changed. Says whether the config did. */
  refresh(): boolean {
    const before = this.#inForce;
    const name = this.#name;
    const error = this.#adopt(() => (name ? policiesFor(name, this.#state.mirror.entries.list('policy')) : []));
    // After a start none is in force yet. If the host's config no longer suits the last good ones, it runs alone.
    if (error) this.#adopt(() => this.#good);
    if (error && error !== this.status.error) this.#log.error(`keeps the policy ${this.status.id}: ${error}`);
    this.status = { ...this.status, error };
    updateMeta(this.#state.db, 'policy', { policies: this.#good, status: this.status });
    return this.#inForce !== before;
  }

  /** Gives the reason if it cannot. */
  #adopt(read: () => PolicyEntry[]): string | undefined {
    try {
      const policies = read();
      const text = JSON.stringify(policies);
      if (text !== this.#inForce) {
        const { config, overridden } = checkPolicies(this.#own, policies);
        const id = clip(policyId(policies));
        this.status = { ...this.status, id, overridden: overridden.slice(0, MAX_REPORTED_OVERRIDES).map(clip) };
        Object.assign(this.config, config);
        this.#inForce = text;
        this.#log.info(`policy in force: ${id}`);
      }
      this.#good = policies;
      return undefined;
    } catch (error) {
      return clip(describeError(error));
    }
  }
}
