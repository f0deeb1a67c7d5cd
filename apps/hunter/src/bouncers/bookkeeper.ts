import { formatPrefix, prefixAround, subtract, toPrefix } from '@bad-ips/core/net/prefix';
import { PrefixTable } from '@bad-ips/core/net/prefix-table';
import type { Service } from '@bad-ips/core/platform/service';
import type { DesiredSet } from '../blocking/desired-set.ts';
import { Planner } from '../firewall/plan.ts';
import { type HeldBlock, heldBlocks, ipv6OffendersAfter } from '../store/bouncers/blocks.ts';
import type { Ban, Ledger } from '../store/bouncers/ledger.ts';
import type { HunterStore } from '../store/state.ts';
import { Offenders, offendersIn } from './offenders.ts';

/** With more changed targets than this, one pass over all blocks is quicker. */
const MOST_SINGLE_CHANGES = 2000;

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
    this.#desired.changes.off('block', this.#note).off('reset', this.#noteAll);
  }

  catchUp(): void {
    for (const address of ipv6OffendersAfter(this.#state, this.#lastEvent)) {
      const target = this.#offenders.add(address);
      if (target) this.#note(target);
    }
    this.#lastEvent = this.#state.outbox.lastSeq();
    if (this.#changed) {
      for (const target of this.#changed) this.#ledger.replace(this.#bansOf(this.#blocks(target)), target);
    } else {
      this.#planner = new Planner(this.#desired.allowList.prefixes);
      this.#shared = new PrefixTable();
      this.#ledger.replace(this.#bansOf(this.#blocks()));
    }
    this.#changed = new Set();
    this.#ledger.endExpired();
  }

  readonly #noteAll = (): void => {
    this.#changed = undefined;
  };

  readonly #note = (target: string): void => {
    if (!this.#changed) return;
    const alone = this.#planner.standsAlone(target) && !this.#shared.lookup(target);
    if (!alone || this.#changed.add(target).size > MOST_SINGLE_CHANGES) this.#noteAll();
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
  #bansOf(blocks: Iterable<HeldBlock>): Map<string, Ban> {
    const bans = new Map<string, Ban>();
    const now = Date.now();
    for (const block of blocks) {
      const { target, service, until } = block;
      for (const value of this.#valuesOf(block)) {
        if (until > (bans.get(value)?.until ?? now))
          bans.set(value, { value, target, scenario: scenarioOf(service), until });
      }
    }
    return bans;
  }
}
