import { randomBytes } from 'node:crypto';
import type { Config } from '@bad-ips/core/config/schema';
import { formatPrefix } from '@bad-ips/core/net/prefix';
import type { Replica } from '@bad-ips/core/platform/replica';
import { trustedProxies } from '@bad-ips/core/trust/proxies';
import type { BlockChange, GuardList, ListUpdate } from '@bad-ips/guard/list';
import { Policy } from '@bad-ips/guard/policy';
import type { DesiredSet } from '../blocking/desired-set.ts';
import type { Sieges } from '../traffic/sieges.ts';
import { aiRulesOf } from './ai-rules.ts';
import { siteOf } from './site.ts';

const KEPT_CHANGES = 2000;
/** A released block keeps its memory in the table, so the table is built anew after this many changes. */
const CHANGES_A_BUILD = 50_000;

/** What the guard enforces on this host. Nothing is built until it is asked for, as most hunters guard no site. */
export class FleetList {
  readonly #config: Config;
  readonly #entries: Replica;
  readonly #desired: DesiredSet;
  readonly #sieges: Sieges | undefined;
  readonly #ownKeys: readonly string[];
  #policy: Policy | undefined;
  #passKeys: readonly string[] | undefined;
  #epoch = '';
  #serial = 0;
  #changes: BlockChange[] = [];

  constructor(config: Config, entries: Replica, desired: DesiredSet, ownKeys: readonly string[] = [], sieges?: Sieges) {
    this.#ownKeys = ownKeys;
    this.#sieges = sieges;
    sieges?.changes.on('change', this.#besiege);
    this.#config = config;
    this.#entries = entries;
    this.#desired = desired;
    this.#reset();
    desired.changes.on('reset', this.#reset).on('block', this.#change).on('lists', this.#newEpoch);
  }

  get policy(): Policy {
    if (!this.#policy) {
      const policy = new Policy(this.#rules(), this.#desired.subscribed.index);
      for (const block of this.#desired.refusedOnWeb()) policy.apply(block);
      policy.besiege(this.#sieges?.forGuard(), this.#sieges?.knowledge);
      this.#policy = policy;
    }
    return this.#policy;
  }

  /** The public keys of the hunters whose passes count. */
  get passKeys(): readonly string[] {
    this.#passKeys ??= [...this.#ownKeys, ...this.#entries.list('signer').map(({ publicKey }) => publicKey)];
    return this.#passKeys;
  }

  /** All of the list, or only what changed since a version that a guard holds. */
  since(held: string): GuardList | ListUpdate {
    const version = `${this.#epoch}.${this.#serial}`;
    const [epoch, serial] = held.split('.');
    const missed = this.#serial - Number(serial);
    if (epoch === this.#epoch && missed >= 0 && missed <= this.#changes.length)
      return { version, changes: this.#changes.slice(this.#changes.length - missed) };
    const lists = [...this.#desired.subscribed.index.parts()];
    return {
      version,
      ...this.#rules(),
      lists,
      passKeys: this.passKeys,
      sieges: this.#sieges?.forMiddleware(),
      blocks: [...this.#desired.refusedOnWeb()],
    };
  }

  stop(): void {
    this.#sieges?.changes.off('change', this.#besiege);
    this.#desired.changes.off('reset', this.#reset).off('block', this.#change).off('lists', this.#newEpoch);
  }

  #rules(): Omit<GuardList, 'version' | 'blocks'> {
    const entries = this.#entries;
    return {
      aiRules: aiRulesOf(this.#config, entries),
      paused: entries.isPaused(),
      allowed: this.#desired.allowList.prefixes.map(formatPrefix),
      proxies: trustedProxies(this.#config, entries.trusted('proxy')),
      networks: entries.list('network').map(({ key, prefixes, reason, until }) => ({ key, prefixes, reason, until })),
      crawlers: entries
        .list('agent')
        .map(({ key, name, prefixes, reason, until }) => ({ key, name, prefixes, reason, until })),
      site: siteOf(this.#config),
    };
  }

  readonly #reset = (): void => {
    this.#policy = undefined;
    this.#passKeys = undefined;
    this.#newEpoch();
  };

  readonly #besiege = (): void => {
    this.#policy?.besiege(this.#sieges?.forGuard(), this.#sieges?.knowledge);
    this.#newEpoch();
  };

  readonly #newEpoch = (): void => {
    this.#epoch = randomBytes(6).toString('hex');
    this.#serial = 0;
    this.#changes = [];
  };

  readonly #change = (target: string, until: number | undefined): void => {
    const change: BlockChange = [target, until ?? 0];
    this.#policy?.apply(change);
    if (this.#changes.push(change) > KEPT_CHANGES) this.#changes.splice(0, KEPT_CHANGES / 2);
    if (++this.#serial >= CHANGES_A_BUILD) this.#reset();
  };
}
