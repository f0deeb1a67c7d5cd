import type { Config } from '@bad-ips/core/config/schema';
import { ListIndex } from '@bad-ips/core/net/list-index';
import type { Port } from '@bad-ips/core/net/port';
import type { Finding } from '@bad-ips/core/protocol/finding';
import type { ListEntry } from '@bad-ips/core/protocol/lists';
import type { Listening } from '../store/meta.ts';
import type { Mirror } from '../store/mirror.ts';
import { entryOf } from './entry.ts';
import { closedPorts, isWebService } from './service-ports.ts';

/** A full firewall sheds the blocks that end soonest, which are the fresh ones. So lists get only half of it. */
export function roomForLists({ hunter }: Config): number {
  return Math.floor(hunter.max_firewall_entries / 2);
}

/** Where a list bites on this host. Without `ports`, it is at all of them. */
export function reachOf(config: Config, listening: Listening, service?: string): { ports?: Port[]; offWeb?: boolean } {
  return service ? { ports: closedPorts(config, listening, service), offWeb: !isWebService(config, service) } : {};
}

type Held = ListEntry & ReturnType<typeof reachOf>;

/** The fleet's subscribed lists, as this host enforces them. */
export class Subscribed {
  /** For the guard too. Its times are by the gatherer's clock. */
  readonly index = new ListIndex<Held>();
  readonly #config: Config;
  readonly #mirror: Mirror;
  readonly #inFirewall = new Map<string, number>();

  constructor(config: Config, mirror: Mirror) {
    this.#config = config;
    this.#mirror = mirror;
  }

  /** Until when a list has the firewall hold this very entry, or 0. */
  until(entry: string): number {
    const until = this.#inFirewall.get(entry);
    return until ? until - this.#mirror.clockOffset : 0;
  }

  *endTimes(): Iterable<readonly [string, number]> {
    for (const [entry, until] of this.#inFirewall) yield [entry, until - this.#mirror.clockOffset];
  }

  /** A login still counts, since it makes the address known. */
  exempts({ ip, kind, service }: Finding): boolean {
    const parts = this.index.holding(ip);
    if (parts.length === 0) return false;
    const matches = (named?: string): boolean =>
      named === service || (named === 'web' && isWebService(this.#config, service));
    const applies = (part: Held): boolean =>
      part.action === 'exempt' && matches(part.service) && part.until > Date.now() + this.#mirror.clockOffset;
    return kind !== 'success' && parts.some(applies);
  }

  /** Whether a list's service has moved to other ports. */
  hasMoved(listening: Listening): boolean {
    const held = new Map(Array.from(this.index.parts(), ({ service, ports }) => [service, ports]));
    return [...held].some(([service, ports]) => `${ports}` !== `${reachOf(this.#config, listening, service).ports}`);
  }

  /** Call when any part may have changed. */
  reload(listening: Listening): void {
    const stored = new Map(this.#mirror.entries.list('list').map((part) => [part.key, this.#placed(part, listening)]));
    for (const held of [...this.index.parts()]) {
      if (JSON.stringify(held) === JSON.stringify(stored.get(held.key))) stored.delete(held.key);
      else this.#put(held.key, undefined);
    }
    for (const [key, part] of stored) this.#put(key, part);
  }

  /** Call when one part has changed. Gives the entries whose end time did. */
  follow(key: string, listening: Listening): string[] {
    const part = this.#mirror.entries.get('list', key);
    return this.#put(key, part && this.#placed(part, listening));
  }

  #placed(part: ListEntry, listening: Listening): Held {
    return { ...part, ...reachOf(this.#config, listening, part.service) };
  }

  #put(key: string, part: Held | undefined): string[] {
    const changed: string[] = [];
    for (const each of [this.index.set(key, part), part]) {
      if (each?.action !== 'block') continue;
      for (const port of each.ports ?? [undefined])
        for (const target of each.prefixes) if (this.#update(target, port)) changed.push(entryOf(target, port));
    }
    return changed;
  }

  #update(target: string, port: Port | undefined): boolean {
    const entry = entryOf(target, port);
    const held = this.#inFirewall.get(entry) ?? 0;
    let until = 0;
    for (const { action, ports, until: end } of this.index.exactly(target))
      if (action === 'block' && (port ? ports?.includes(port) : !ports)) until = Math.max(until, end);
    if (until === held || (!held && this.#inFirewall.size >= roomForLists(this.#config))) return false;
    if (until) this.#inFirewall.set(entry, until);
    else this.#inFirewall.delete(entry);
    return true;
  }
}
