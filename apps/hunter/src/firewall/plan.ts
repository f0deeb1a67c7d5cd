import { isShared } from '@bad-ips/core/net/address';
import { formatPrefix, type Prefix, prefixAround, subtract, toPrefix } from '@bad-ips/core/net/prefix';
import { PrefixTable } from '@bad-ips/core/net/prefix-table';
import { isWidened } from '@bad-ips/core/net/shared';
import { entryOf, hasPort, splitEntry } from '../blocking/entry.ts';
import type { EndTimes } from './back-end.ts';

function isOneHost(target: string): boolean {
  if (!target.includes('/')) return !target.includes(':') || isShared(target);
  return target.endsWith('/64') && !isWidened(target);
}

/** Turns blocks into firewall entries: cuts the holes, and leaves out what a back end cannot hold. */
export class Planner {
  shed = 0;
  readonly #holes: readonly Prefix[];
  readonly #allowed = new PrefixTable<true>();
  readonly #hostsWithHoles = new Set<string>();
  #wide = new PrefixTable<true>();

  constructor(holes: readonly Prefix[]) {
    this.#holes = holes;
    for (const hole of holes) {
      this.#allowed.set(hole, true);
      if (hole.family === 6 && hole.length > 64)
        this.#hostsWithHoles.add(formatPrefix(prefixAround(6, hole.first, 64)));
    }
  }

  /** Such a target is its own entry and touches no other, so a change to it needs no new plan. */
  standsAlone(block: string): boolean {
    const { target } = splitEntry(block);
    return (
      isOneHost(target) &&
      !this.#hostsWithHoles.has(target) &&
      !this.#allowed.lookup(target) &&
      !this.#wide.lookup(target)
    );
  }

  plan(blocks: EndTimes, most: number, disjoint: boolean): Map<string, number> {
    const entries = new Map<string, number>();
    const covers = new PrefixTable<string>();
    this.#wide = new PrefixTable();
    for (const [block, until] of blocks) {
      const { target, port } = splitEntry(block);
      if (this.#allowed.lookup(target)) continue;
      const whole = isOneHost(target) && !this.#hostsWithHoles.has(target);
      if (!whole) {
        const prefix = toPrefix(target);
        this.#wide.set(prefixAround(prefix.family, prefix.first, Math.min(prefix.length, 64)), true);
      }
      for (const part of whole ? [target] : subtract(toPrefix(target), this.#holes).map(formatPrefix)) {
        const entry = entryOf(part, port);
        entries.set(entry, Math.max(until, entries.get(entry) ?? 0));
        if (disjoint && !port && entry.includes('/')) covers.set(toPrefix(entry), entry);
      }
    }
    // A covered entry comes back with the plan that follows its cover's end.
    for (const entry of disjoint ? entries.keys() : []) {
      if (hasPort(entry) || !this.#wide.lookup(entry)) continue;
      const { family, first, length } = toPrefix(entry);
      if (covers.lookup(formatPrefix(prefixAround(family, first, length - 1)))) entries.delete(entry);
    }
    this.shed = Math.max(0, entries.size - most);
    return this.shed > 0 ? new Map([...entries].sort((a, b) => b[1] - a[1]).slice(0, most)) : entries;
  }
}
