import type { Config } from '@bad-ips/core/config/schema';
import { ListIndex } from '@bad-ips/core/net/list-index';
import type { ListEntry } from '@bad-ips/core/protocol/lists';
import type { Mirror } from '../store/mirror.ts';

/** A full firewall sheds the blocks that end soonest, which are the fresh ones. So lists get only half of it. */
export function roomForLists({ hunter }: Config): number {
  return Math.floor(hunter.max_firewall_entries / 2);
}

/** The fleet's subscribed lists, as this host enforces them. */
export class Subscribed {
  /** For the guard too. Its times are by the gatherer's clock. */
  readonly index = new ListIndex<ListEntry>();
  readonly #mirror: Mirror;
  readonly #room: number;
  readonly #inFirewall = new Map<string, number>();

  constructor(config: Config, mirror: Mirror) {
    this.#mirror = mirror;
    this.#room = roomForLists(config);
  }

  /** Until when a list has the firewall drop this very target, or 0. */
  until(target: string): number {
    const until = this.#inFirewall.get(target);
    return until ? until - this.#mirror.clockOffset : 0;
  }

  *endTimes(): Iterable<readonly [string, number]> {
    for (const [target, until] of this.#inFirewall) yield [target, until - this.#mirror.clockOffset];
  }

  /** Call when any part may have changed. */
  reload(): void {
    const stored = new Map(this.#mirror.entries.list('list').map((part) => [part.key, part]));
    for (const held of [...this.index.parts()]) {
      if (JSON.stringify(held) === JSON.stringify(stored.get(held.key))) stored.delete(held.key);
      else this.#put(held.key, undefined);
    }
    for (const [key, part] of stored) this.#put(key, part);
  }

  /** Call when one part has changed. Gives the targets whose end time did. */
  follow(key: string): string[] {
    return this.#put(key, this.#mirror.entries.get('list', key));
  }

  #put(key: string, part: ListEntry | undefined): string[] {
    const before = this.index.set(key, part);
    return [...(before?.prefixes ?? []), ...(part?.prefixes ?? [])].filter((target) => {
      const held = this.#inFirewall.get(target) ?? 0;
      let until = 0;
      for (const each of this.index.exactly(target)) if (each.action === 'block') until = Math.max(until, each.until);
      if (until === held || (!held && this.#inFirewall.size >= this.#room)) return false;
      if (until) this.#inFirewall.set(target, until);
      else this.#inFirewall.delete(target);
      return true;
    });
  }
}
