import { EventEmitter } from 'node:events';
import { isDeepStrictEqual } from 'node:util';
import type { Config } from '@bad-ips/core/config/schema';
import { toPrefix } from '@bad-ips/core/net/prefix';
import { PrefixTable } from '@bad-ips/core/net/prefix-table';
import { sql } from '@bad-ips/core/platform/database';
import { readMeta } from '@bad-ips/core/platform/meta';
import { subjectOf } from '@bad-ips/core/platform/replica';
import type { Change } from '@bad-ips/core/protocol/feed';
import { MINUTE } from '@bad-ips/core/text/duration';
import { type Allowed, AllowList, allowedAs, configuredAllowed } from '@bad-ips/core/trust/allow-list';
import { hostAllowed } from '@bad-ips/core/trust/host-addresses';
import type { Enforcer } from '../firewall/enforcer.ts';
import type { ActiveBlock, RobotRuntime } from '../runtime.ts';
import type { HunterStore } from '../store/state.ts';

export function allowedOnHost(config: Config, { db, own, mirror }: HunterStore): Allowed[] {
  return [
    ...mirror.entries.allowed(),
    ...own
      .allowed()
      .map(({ target, reason, until }) => ({ target, until, why: `on this host's allow list (${reason})` })),
    ...allowedAs("Redis's host", readMeta<string[]>(db, 'redis_addresses') ?? []),
    ...hostAllowed(),
    ...configuredAllowed(config),
  ];
}

/** Joins the hunter's own blocks, the fleet's and the allow list into what the firewall should hold. */
export class DesiredSet {
  readonly changes: RobotRuntime['changes'] = new EventEmitter();
  allowed: Allowed[] = [];
  allowList = new AllowList([]);
  /** Own blocks that the disk has not taken yet. They are enforced all the same. */
  readonly unsaved = new Map<string, number>();
  readonly #config: Config;
  readonly #state: HunterStore;
  readonly #enforcer: Enforcer;
  #proxies = new PrefixTable<true>();
  #dropped = new Map<string, number>();
  #paused = false;
  #clockBase = 0;

  constructor(config: Config, state: HunterStore, enforcer: Enforcer) {
    this.#config = config;
    this.#state = state;
    this.#enforcer = enforcer;
    this.rebuild();
  }

  isTrustedProxy(ip: string): boolean {
    return this.#proxies.lookup(ip) === true;
  }

  /** When the hunter's own block on a target ends, or 0. */
  ownUntil(target: string): number {
    return this.unsaved.get(target) ?? this.#state.own.latest(target)?.until ?? 0;
  }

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

  /** Call with the changes of a feed message once they are stored. */
  follow(changes: readonly Change[], lifted: readonly string[]): void {
    const subjects = changes.map(subjectOf);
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
    this.#proxies = new PrefixTable();
    const proxies = [
      ...this.#config.global.trusted_proxies,
      ...entries.trusted('proxy').flatMap(({ prefixes }) => prefixes),
    ];
    for (const proxy of proxies) this.#proxies.set(toPrefix(proxy), true);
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

  /** Reads only the two columns needed, which matters at 100,000 blocks. */
  *#endTimes(): Iterable<readonly [string, number]> {
    const query = sql<[string, number]>(
      this.#state.db,
      `SELECT target, until FROM blocks WHERE until > :now
       UNION ALL SELECT key, until - :offset FROM entries WHERE kind = 'block' AND until - :offset > :now`,
    );
    yield* query.raw().iterate({ now: Date.now(), offset: this.#state.mirror.clockOffset });
    yield* this.#dropped;
    yield* this.unsaved;
  }
}
