import { formatPrefix, prefixAround, subtract, toPrefix } from '@bad-ips/core/net/prefix';
import { PrefixTable } from '@bad-ips/core/net/prefix-table';
import type { Service } from '@bad-ips/core/platform/service';
import type { DesiredSet } from '../blocking/desired-set.ts';
import { Planner } from '../firewall/plan.ts';
import { type HeldBlock, heldBlocks, ipv6OffendersAfter } from '../store/bouncers/blocks.ts';
import type { Ban, Ledger } from '../store/bouncers/ledger.ts';
import { slicesOf } from '../store/bouncers/slices.ts';
import type { HunterStore } from '../store/state.ts';
import { Offenders, offendersIn } from './offenders.ts';

/** With more changed targets than this, one pass over all blocks is quicker. */
const MOST_SINGLE_CHANGES = 500;

/** Clients hand the scenario to scripts, so it is the service's name and never text from a log. */
function scenarioOf(service: string): string {
  return /^\w[\w.-]{0,63}$/.test(service) ? service : 'other';
}

/** Brings the ledger in step with the hunter's blocks. It works only when a client asks, never on the way to a block. */
export class Bookkeeper implements Service {
  readonly #state: HunterStore;
  readonly #desired: DesiredSet;
  readonly #ledger: Ledger;
  readonly #offenders = new Offenders();
  #lastEvent = 0;
  #passes = Promise.resolve();
  #stopped = false;
  /** Undefined: anything may have changed. */
  #changed: Set<string> | undefined;
  #planner = new Planner([]);
  /** Where two targets may give the same value. */
  #shared = new PrefixTable<true>();

  constructor(state: HunterStore, desired: DesiredSet, ledger: Ledger) {
    this.#state = state;
    this.#desired = desired;
    this.#ledger = ledger;
    for (const address of ledger.offenders()) this.#offenders.add(address);
    desired.changes.on('block', this.#note).on('reset', this.#noteAll);
  }

  stop(): void {
    this.#stopped = true;
    this.#desired.changes.off('block', this.#note).off('reset', this.#noteAll);
  }

  /** One pass runs at a time. What changes during it is left for the next. */
  catchUp(failed: (error: unknown) => void): Promise<void> {
    this.#passes = this.#passes
      .then(() => this.#pass())
      .catch((error) => {
        this.#noteAll();
        if (!this.#stopped) failed(error);
      });
    return this.#passes;
  }

  async #pass(): Promise<void> {
    for (const address of ipv6OffendersAfter(this.#state, this.#lastEvent)) {
      const target = this.#offenders.add(address);
      if (target) this.#note(target);
    }
    this.#lastEvent = this.#state.outbox.lastSeq();
    const changed = this.#changed && [...this.#changed];
    this.#changed = new Set();
    if (changed?.every((target) => this.#planner.standsAlone(target) && !this.#shared.lookup(target))) {
      for (const target of changed) await this.#ledger.replace(await this.#bansOf(this.#blocks(target)), target);
    } else {
      this.#planner = new Planner(this.#desired.allowList.prefixes);
      this.#shared = new PrefixTable();
      await this.#ledger.replace(await this.#bansOf(this.#blocks()));
    }
    await this.#ledger.endExpired();
  }

  readonly #noteAll = (): void => {
    this.#changed = undefined;
  };

  readonly #note = (target: string): void => {
    if (this.#changed && this.#changed.add(target).size > MOST_SINGLE_CHANGES) this.#noteAll();
  };

  #share(target: string): void {
    const { family, first, length } = toPrefix(target);
    this.#shared.set(prefixAround(family, first, Math.min(length, 64)), true);
  }

  /** The blocks of every port: on one target that stands alone, or on all. */
  *#blocks(only?: string): Iterable<HeldBlock> {
    const { entries, clockOffset } = this.#state.mirror;
    if (entries.isPaused()) return;
    yield* heldBlocks(this.#state, only);
    for (const [target, until] of this.#desired.unsaved)
      if (!only || target === only) yield { target, service: 'other', until };
    for (const { drop, prefixes, until } of only ? [] : entries.each('network')) {
      for (const target of drop ? prefixes : []) {
        this.#share(target);
        yield { target, service: 'network', until: until - clockOffset };
      }
    }
  }

  /** The protocol cannot allow an address, so the holes are cut here. */
  #valuesOf({ target, addresses }: HeldBlock): string[] {
    const { allowList } = this.#desired;
    const offenders = [...this.#offenders.of(target), ...offendersIn(target, addresses)].filter(
      (each) => !allowList.why(each),
    );
    if (this.#planner.standsAlone(target)) return [target, ...offenders];
    this.#share(target);
    return [...subtract(toPrefix(target), allowList.prefixes).map(formatPrefix), ...offenders];
  }

  /** Clients delete by value, so each value has one ban: the one that ends last. */
  async #bansOf(blocks: Iterable<HeldBlock>): Promise<Map<string, Ban>> {
    const bans = new Map<string, Ban>();
    const now = Date.now();
    for await (const slice of slicesOf([...blocks])) {
      for (const block of slice) {
        const { target, service, until } = block;
        for (const value of this.#valuesOf(block)) {
          if (until > (bans.get(value)?.until ?? now))
            bans.set(value, { value, target, scenario: scenarioOf(service), until });
        }
      }
    }
    return bans;
  }
}
