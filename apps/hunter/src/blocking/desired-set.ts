import { EventEmitter } from 'node:events';
import { isDeepStrictEqual } from 'node:util';
import type { Config } from '@bad-ips/core/config/schema';
import type { Prefix } from '@bad-ips/core/net/prefix';
import { subjectOf } from '@bad-ips/core/platform/replica';
import type { Change } from '@bad-ips/core/protocol/feed';
import type { LocalBlock } from '@bad-ips/core/protocol/finding';
import { MINUTE } from '@bad-ips/core/text/duration';
import { type Allowed, AllowList, allowedAs, configuredAllowed } from '@bad-ips/core/trust/allow-list';
import { hostAllowed } from '@bad-ips/core/trust/host-addresses';
import { proxyTest, trustedProxies } from '@bad-ips/core/trust/proxies';
import { readMeta } from '../store/meta.ts';
import type { HunterStore } from '../store/state.ts';

/** A block in force on this host, the hunter's own or the fleet's. `until` is by this host's clock. */
export interface ActiveBlock {
  target: string;
  origin: 'local' | 'review' | 'operator';
  service: string;
  reason: string;
  until: number;
}

/** Takes what the firewall should hold. */
export interface BlockSink {
  /** The whole desired set. A target that appears twice gets its latest end time. */
  replace(blocks: Iterable<readonly [target: string, until: number]>, holes: readonly Prefix[]): void;
  /** Sets one target's end time, later or earlier; undefined releases it. */
  set(target: string, until: number | undefined): void;
}

export function allowedOnHost(config: Config, { db, own, mirror }: HunterStore): Allowed[] {
  return [
    ...mirror.entries.allowed(),
    ...own
      .allowed()
      .map(({ target, reason, until }) => ({ target, until, why: `on this host's allow list (${reason})` })),
    ...allowedAs("Redis's host", readMeta(db, 'redis_addresses') ?? []),
    ...hostAllowed(),
    ...configuredAllowed(config),
  ];
}

/** Joins the hunter's own blocks, the fleet's and the allow list into what the firewall should hold. */
export class DesiredSet {
  /** `block`: one target's end time changed (undefined: released). `reset`: anything else did, so read it all again. */
  readonly changes = new EventEmitter<{ block: [target: string, until: number | undefined]; reset: [] }>();
  allowed: Allowed[] = [];
  allowList = new AllowList([]);
  /** Own blocks that the disk has not taken yet. They are enforced all the same. */
  readonly unsaved = new Map<string, number>();
  readonly #config: Config;
  readonly #state: HunterStore;
  readonly #enforcer: BlockSink;
  #isProxy = proxyTest([]);
  #dropped = new Map<string, number>();
  #paused = false;
  #clockBase = 0;

  constructor(config: Config, state: HunterStore, enforcer: BlockSink) {
    this.#config = config;
    this.#state = state;
    this.#enforcer = enforcer;
    this.rebuild();
  }

  isTrustedProxy(ip: string): boolean {
    return this.#isProxy(ip);
  }

  /** When the hunter's own block on a target ends, or 0. */
  ownUntil(target: string): number {
    return this.unsaved.get(target) ?? this.#state.own.latest(target)?.until ?? 0;
  }

  /** Reads the database, one row at a time; finish the loop before yielding to other work. */
  *blocks(): Iterable<ActiveBlock> {
    const { own, mirror } = this.#state;
    for (const { target, service, reason, until } of own.inForce())
      yield { target, origin: 'local', service, reason, until };
    for (const { key, origin, service, reason, until } of mirror.entries.each('block')) {
      yield { target: key, origin, service, reason, until: until - mirror.clockOffset };
    }
  }

  /** Call when one target's blocks have changed. The latest end time wins. */
  refresh(target: string): void {
    const { entries, clockOffset } = this.#state.mirror;
    const fleet = entries.get('block', target)?.until;
    const latest = Math.max(this.ownUntil(target), fleet ? fleet - clockOffset : 0);
    const inKernel = Math.max(latest, this.#dropped.get(target) ?? 0);
    this.#enforcer.set(target, inKernel > Date.now() && !this.#paused ? inKernel : undefined);
    this.changes.emit('block', target, latest > Date.now() ? latest : undefined);
  }

  addServiceBlock(block: LocalBlock): void {
    this.#state.serviceBlocks.add(block);
    this.refresh(block.target);
  }

  /** Someone has logged in from the target at this time. */
  liftServiceBlocks(target: string, at: number): void {
    for (const each of this.#state.serviceBlocks.lift(target, at)) this.refresh(each);
  }

  /** Call with the changes of a feed message once they are stored. */
  follow(changes: readonly Change[], lifted: readonly string[]): void {
    const subjects = changes.map(subjectOf).filter(({ kind }) => kind !== 'known');
    for (const change of changes)
      if (change.op === 'put' && change.entry.kind === 'lift') this.unsaved.delete(change.entry.key);
    if (subjects.some(({ kind }) => kind !== 'block' && kind !== 'lift' && kind !== 'network')) {
      this.rebuild();
      return;
    }
    const targets = subjects.filter(({ kind }) => kind !== 'network').map(({ key }) => key);
    if (targets.length < subjects.length) {
      const before = this.#dropped;
      this.#dropped = this.#droppedNetworks();
      for (const prefix of new Set([...before.keys(), ...this.#dropped.keys()])) {
        if (before.get(prefix) !== this.#dropped.get(prefix)) targets.push(prefix);
      }
      this.changes.emit('reset');
    }
    for (const target of [...targets, ...lifted]) this.refresh(target);
  }

  /** Allow entries run out, the clock is set, and the host's addresses and resolvers change, without any message. */
  checkAllowList(): void {
    const clockWasSet = Math.abs(Date.now() - performance.now() - this.#clockBase) > MINUTE;
    if (clockWasSet || !isDeepStrictEqual(allowedOnHost(this.#config, this.#state), this.allowed)) this.rebuild();
  }

  rebuild(): void {
    const { entries } = this.#state.mirror;
    this.#clockBase = Date.now() - performance.now();
    this.allowed = allowedOnHost(this.#config, this.#state);
    this.allowList = new AllowList(this.allowed);
    this.#isProxy = proxyTest(trustedProxies(this.#config, entries.trusted('proxy')));
    this.#dropped = this.#droppedNetworks();
    this.#paused = entries.isPaused();
    this.#enforcer.replace(this.#paused ? [] : this.#endTimes(), this.allowList.prefixes);
    this.changes.emit('reset');
  }

  #droppedNetworks(): Map<string, number> {
    const { entries, clockOffset } = this.#state.mirror;
    const dropped = new Map<string, number>();
    for (const { drop, prefixes, until } of entries.each('network')) {
      for (const prefix of drop ? prefixes : [])
        dropped.set(prefix, Math.max(until - clockOffset, dropped.get(prefix) ?? 0));
    }
    return dropped;
  }

  *#endTimes(): Iterable<readonly [string, number]> {
    yield* this.#state.endTimes();
    yield* this.#dropped;
    yield* this.unsaved;
  }
}
