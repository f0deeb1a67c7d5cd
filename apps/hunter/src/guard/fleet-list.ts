import { randomBytes } from 'node:crypto';
import { PUBLISHED_RANGES } from '@bad-ips/core/trust/published-ranges';
import type { BlockChange, GuardList, ListUpdate } from '@bad-ips/guard/list';
import { Policy } from '@bad-ips/guard/policy';
import type { RobotRuntime } from '../runtime.ts';
import { siteOf } from './site.ts';

const KEPT_CHANGES = 2000;
/** A released block keeps its memory in the table, so the table is built anew after this many changes. */
const CHANGES_A_BUILD = 50_000;

/** What the guard enforces on this host. Nothing is built until it is asked for, as most hunters guard no site. */
export class FleetList {
  readonly #runtime: RobotRuntime;
  #policy: Policy | undefined;
  #epoch = '';
  #serial = 0;
  #changes: BlockChange[] = [];

  constructor(runtime: RobotRuntime) {
    this.#runtime = runtime;
    this.#reset();
    runtime.changes.on('reset', this.#reset).on('block', this.#change);
  }

  get policy(): Policy {
    if (!this.#policy) {
      const policy = new Policy(this.#rules());
      for (const { target, until } of this.#runtime.blocks()) policy.apply([target, until]);
      this.#policy = policy;
    }
    return this.#policy;
  }

  /** All of the list, or only what changed since a version that a guard holds. */
  since(held: string): GuardList | ListUpdate {
    const version = `${this.#epoch}.${this.#serial}`;
    const [epoch, serial] = held.split('.');
    const missed = this.#serial - Number(serial);
    if (epoch === this.#epoch && missed >= 0 && missed <= this.#changes.length)
      return { version, changes: this.#changes.slice(this.#changes.length - missed) };
    const blocks = Array.from(this.#runtime.blocks(), ({ target, until }): BlockChange => [target, until]);
    return { version, ...this.#rules(), blocks };
  }

  stop(): void {
    this.#runtime.changes.off('reset', this.#reset).off('block', this.#change);
  }

  #rules(): Omit<GuardList, 'version' | 'blocks'> {
    const { config, entries } = this.#runtime;
    const fed = entries.list('proxy');
    const proxies = fed.length > 0 ? fed : PUBLISHED_RANGES.filter(({ kind }) => kind === 'proxy');
    return {
      paused: entries.isPaused(),
      allowed: this.#runtime.allowed(),
      proxies: [...config.global.trusted_proxies, ...proxies.flatMap(({ prefixes }) => prefixes)],
      networks: entries.list('network').map(({ key, prefixes, reason, until }) => ({ key, prefixes, reason, until })),
      site: siteOf(config),
    };
  }

  readonly #reset = (): void => {
    this.#policy = undefined;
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
