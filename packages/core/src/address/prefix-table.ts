import { parseIpv4 } from './address.ts';
import { type Prefix, parsePrefix, prefixAround } from './prefix.ts';

/** Longest-match look-up, with one hash table for each prefix length in use. */
export class PrefixTable<Value> {
  readonly #levels: Record<4 | 6, { length: number; entries: Map<number | bigint, Value> }[]> = { 4: [], 6: [] };

  set(prefix: Prefix, value: Value): void {
    const levels = this.#levels[prefix.family];
    let level = levels.find(({ length }) => length === prefix.length);
    if (!level) {
      level = { length: prefix.length, entries: new Map() };
      levels.push(level);
      levels.sort((a, b) => b.length - a.length);
    }
    level.entries.set(prefix.family === 4 ? Number(prefix.first) | 0 : prefix.first, value);
  }

  /** The value of the narrowest entry that holds all of `target`, an address or a prefix. */
  lookup(target: string): Value | undefined {
    const ipv4 = parseIpv4(target);
    if (ipv4 >= 0) return this.#lookupIpv4(ipv4, 32);
    const prefix = parsePrefix(target);
    if (!prefix) return undefined;
    if (prefix.family === 4) return this.#lookupIpv4(Number(prefix.first), prefix.length);
    for (const { length, entries } of this.#levels[6]) {
      const value = length > prefix.length ? undefined : entries.get(prefixAround(6, prefix.first, length).first);
      if (value !== undefined) return value;
    }
    return undefined;
  }

  #lookupIpv4(address: number, longest: number): Value | undefined {
    for (const { length, entries } of this.#levels[4]) {
      const value = length > longest ? undefined : entries.get(length === 0 ? 0 : address & (-1 << (32 - length)));
      if (value !== undefined) return value;
    }
    return undefined;
  }
}
