import { EventEmitter } from 'node:events';
import { isDeepStrictEqual } from 'node:util';
import type { Config } from '@bad-ips/core/config/schema';
import type { Prefix } from '@bad-ips/core/net/prefix';
import { subjectOf } from '@bad-ips/core/platform/replica';
import type { Change, Entry } from '@bad-ips/core/protocol/feed';
import type { LocalBlock } from '@bad-ips/core/protocol/finding';
import { MINUTE } from '@bad-ips/core/text/duration';
import { type Allowed, AllowList, allowedAs, configuredAllowed } from '@bad-ips/core/trust/allow-list';
import { hostAllowed } from '@bad-ips/core/trust/host-addresses';
import { withAddresses } from '@bad-ips/core/trust/named-hosts';
import { proxyTest, trustedProxies } from '@bad-ips/core/trust/proxies';
import { type Listening, readMeta, updateMeta } from '../store/meta.ts';
import type { ServiceBlock } from '../store/service-blocks.ts';
import type { HunterStore } from '../store/state.ts';
import { entryOf, splitEntry } from './entry.ts';
import { closedPorts, isWebService } from './service-ports.ts';
import { Subscribed } from './subscribed.ts';

/** Takes what the firewall should hold, as the entries of entry.ts. Times are by this host's clock. */
export interface BlockSink {
  /** The whole desired set. An entry that appears twice gets its latest end time. */
  replace(blocks: Iterable<readonly [entry: string, until: number]>, holes: readonly Prefix[]): void;
  /** Sets one entry's end time, later or earlier; undefined releases it. */
  set(entry: string, until: number | undefined): void;
}

/** Rules about names concern the guard alone. */
const FOR_THE_GUARD = new Set<Entry['kind']>(['agent', 'ai']);

function latestOf(...lists: Iterable<readonly [string, number]>[]): Map<string, number> {
  const latest = new Map<string, number>();
  for (const list of lists) for (const [key, until] of list) latest.set(key, Math.max(until, latest.get(key) ?? 0));
  return latest;
}

export function allowedOnHost(config: Config, { db, own, mirror }: HunterStore): Allowed[] {
  const resolved = readMeta(db, 'resolved');
  return [
    ...mirror.entries.allowed(),
    ...withAddresses(own.allowed(), resolved).map(({ target, reason, until }) => ({
      target,
      until,
      why: `on this host's allow list (${reason})`,
    })),
    ...allowedAs("Redis's host", readMeta(db, 'redis_addresses') ?? []),
    ...hostAllowed(),
    ...configuredAllowed(config, resolved),
  ];
}

/** Joins the hunter's own blocks, the fleet's and the allow list into what the firewall should hold. */
export class DesiredSet {
  /**
   * `block`: one target's end time at the guard changed (undefined: released). `reset`: anything else did, so read it
   * all again. `serviceBlock`: one has begun. `lists`: a subscribed list has changed.
   */
  readonly changes = new EventEmitter<{
    block: [target: string, until: number | undefined];
    reset: [];
    serviceBlock: [];
    lists: [];
  }>();
  allowed: Allowed[] = [];
  allowList = new AllowList([]);
  /** Own blocks that the disk has not taken yet. They are enforced all the same. */
  readonly unsaved = new Map<string, number>();
  readonly subscribed: Subscribed;
  readonly #config: Config;
  readonly #state: HunterStore;
  readonly #enforcer: BlockSink;
  #isProxy = proxyTest([]);
  #dropped = new Map<string, number>();
  #listening: Listening;
  /** For each target with a service block, the entries that the firewall was given. */
  readonly #closed = new Map<string, Map<string, number>>();
  #paused = false;
  #clockBase = 0;

  constructor(config: Config, state: HunterStore, enforcer: BlockSink) {
    this.#config = config;
    this.#state = state;
    this.#enforcer = enforcer;
    this.subscribed = new Subscribed(config, state.mirror);
    this.#listening = readMeta(state.db, 'listening') ?? {};
    this.rebuild();
  }

  isTrustedProxy(ip: string): boolean {
    return this.#isProxy(ip);
  }

  /** When the hunter's own block on a target ends, or 0. */
  ownUntil(target: string): number {
    return this.unsaved.get(target) ?? this.#state.own.latest(target)?.until ?? 0;
  }

  /** Until when the guard refuses each target. */
  refusedOnWeb(): Map<string, number> {
    return latestOf(this.#state.endTimes(), this.unsaved, this.#onWeb(this.#state.serviceBlocks.inForce()));
  }

  /** Call when one target's blocks have changed. The latest end time wins. */
  refresh(target: string): void {
    const latest = this.#enforce(target);
    const serviceBlocks = this.#state.serviceBlocks.on(target);
    this.#closePorts(target, serviceBlocks);
    const onWeb = Math.max(latest, ...this.#onWeb(serviceBlocks).map(([, until]) => until));
    this.changes.emit('block', target, onWeb > Date.now() ? onWeb : undefined);
  }

  addServiceBlock(block: LocalBlock): void {
    this.#state.serviceBlocks.add(block);
    this.refresh(block.target);
    this.changes.emit('serviceBlock');
  }

  /** Someone has logged in from the target at this time. */
  liftServiceBlocks(target: string, at: number): void {
    if (this.#state.serviceBlocks.end(target, at)) this.refresh(target);
  }

  /** The service blocks in force move with their services. Call now and then, as it also lets go of ended ones. */
  useListening(listening: Listening): void {
    const { db, serviceBlocks } = this.#state;
    this.#listening = listening;
    for (const target of [...this.#closed.keys()]) this.#closePorts(target, serviceBlocks.on(target));
    if (this.subscribed.hasMoved(listening)) this.rebuild();
    updateMeta(db, 'listening', listening);
  }

  /** Call with the changes of a feed message once they are stored. */
  follow(changes: readonly Change[], lifted: readonly string[]): void {
    const subjects = this.#followLists(changes)
      .map(subjectOf)
      .filter(({ kind }) => kind !== 'known' && kind !== 'siege' && !FOR_THE_GUARD.has(kind));
    if (changes.some((change) => FOR_THE_GUARD.has(subjectOf(change).kind))) this.changes.emit('reset');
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
    this.subscribed.reload(this.#listening);
    this.#paused = entries.isPaused();
    this.#closed.clear();
    for (const { target } of this.#state.serviceBlocks.inForce())
      this.#closed.set(target, this.#entriesOf(this.#state.serviceBlocks.on(target)));
    this.#enforcer.replace(this.#paused ? [] : this.#endTimes(), this.allowList.prefixes);
    this.changes.emit('reset');
  }

  /** Gives the end of the target's own and fleet blocks. */
  #enforce(target: string): number {
    const { entries, clockOffset } = this.#state.mirror;
    const fleet = entries.get('block', target)?.until;
    const latest = Math.max(this.ownUntil(target), fleet ? fleet - clockOffset : 0);
    const inKernel = Math.max(latest, this.#dropped.get(target) ?? 0, this.subscribed.until(target));
    this.#enforcer.set(target, inKernel > Date.now() && !this.#paused ? inKernel : undefined);
    return latest;
  }

  #enforcePort(target: string, entry: string): void {
    const until = Math.max(this.#closed.get(target)?.get(entry) ?? 0, this.subscribed.until(entry));
    if (!this.#paused) this.#enforcer.set(entry, until || undefined);
  }

  /** Gives the changes that are not about lists. */
  #followLists(changes: readonly Change[]): Change[] {
    return changes.filter((change) => {
      const { kind, key } = subjectOf(change);
      if (kind !== 'list') return true;
      for (const entry of this.subscribed.follow(key, this.#listening)) {
        const { target, port } = splitEntry(entry);
        // The firewall would plan anew for an allowed target, only to leave it out.
        if (this.allowList.why(target)) continue;
        if (port) this.#enforcePort(target, entry);
        else this.#enforce(target);
      }
      this.changes.emit('lists');
      return false;
    });
  }

  #onWeb(blocks: readonly ServiceBlock[]): [target: string, until: number][] {
    return blocks
      .filter(({ service }) => isWebService(this.#config, service))
      .map(({ target, until }) => [target, until]);
  }

  /** Two services may share a port. */
  #entriesOf(blocks: readonly ServiceBlock[]): Map<string, number> {
    const entries = blocks.map(({ target, service, until }) =>
      closedPorts(this.#config, this.#listening, service).map((port) => [entryOf(target, port), until] as const),
    );
    return latestOf(...entries);
  }

  #closePorts(target: string, blocks: readonly ServiceBlock[]): void {
    const before = this.#closed.get(target);
    if (!before && blocks.length === 0) return;
    const entries = this.#entriesOf(blocks);
    if (blocks.length > 0) this.#closed.set(target, entries);
    else this.#closed.delete(target);
    for (const entry of new Set([...(before?.keys() ?? []), ...entries.keys()])) {
      if (before?.get(entry) !== entries.get(entry)) this.#enforcePort(target, entry);
    }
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
    yield* this.subscribed.endTimes();
    yield* this.unsaved;
    for (const entries of this.#closed.values()) yield* entries;
  }
}
