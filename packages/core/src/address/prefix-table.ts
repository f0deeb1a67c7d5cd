import { mappedIpv4, parseIpv4, parseIpv6 } from './address.ts';
import { type Prefix, parsePrefix } from './prefix.ts';

// A node is a run of 32-bit words: its length, its two children, its value's slot, then its first address.
const LENGTH = 0;
const CHILDREN = 1;
const SLOT = 3;
const KEY = 4;

/** The address in hand, in 32-bit words. Sharing it spares each look-up an allocation. */
const key = new Int32Array(4);

function loadKey({ family, first }: Prefix): void {
  if (family === 4) key[0] = Number(first);
  else for (let word = 0; word < 4; word++) key[word] = Number(BigInt.asIntN(32, first >> BigInt(96 - 32 * word)));
}

function bitAt(words: Int32Array, offset: number, bit: number): number {
  return ((words[offset + (bit >> 5)] ?? 0) >>> (31 - (bit & 31))) & 1;
}

/** A path-compressed binary trie in one typed array, which the garbage collector need not walk. The root is node 0. */
class Trie {
  readonly #stride: number;
  #nodes: Int32Array;
  #end: number;

  constructor(words: number) {
    this.#stride = KEY + words;
    this.#nodes = new Int32Array(this.#stride * 8);
    this.#end = this.#stride;
  }

  /** The slot of the prefix that is `length` bits of the key. It takes `free` if it has none yet. */
  claim(length: number, free: number): number {
    if (this.#end + 2 * this.#stride > this.#nodes.length) {
      const grown = new Int32Array(Math.ceil(this.#nodes.length * 1.5));
      grown.set(this.#nodes);
      this.#nodes = grown;
    }
    const nodes = this.#nodes;
    let node = 0;
    while (nodes[node + LENGTH] !== length) {
      const link = node + CHILDREN + bitAt(key, 0, nodes[node + LENGTH] ?? 0);
      const child = nodes[link] ?? 0;
      const shared = child ? Math.min(length, this.#sharedBits(child)) : length;
      if (child && shared >= (nodes[child + LENGTH] ?? 0)) {
        node = child;
        continue;
      }
      node = this.#end;
      this.#end += this.#stride;
      nodes[link] = node;
      nodes[node + LENGTH] = shared;
      for (let word = 0; word < this.#stride - KEY; word++) nodes[node + KEY + word] = key[word] ?? 0;
      if (child) nodes[node + CHILDREN + bitAt(nodes, child + KEY, shared)] = child;
    }
    nodes[node + SLOT] ||= free;
    return nodes[node + SLOT] ?? free;
  }

  /** The narrowest accepted value among the prefixes that hold `length` bits of the key. */
  find<Value>(length: number, values: (Value | undefined)[], accept?: (value: Value) => boolean): Value | undefined {
    const nodes = this.#nodes;
    let found: Value | undefined;
    let node = 0;
    do {
      const own = nodes[node + LENGTH] ?? 0;
      if (own > length || this.#sharedBits(node) < own) break;
      const slot = nodes[node + SLOT];
      const value = slot ? values[slot] : undefined;
      if (value !== undefined && (!accept || accept(value))) found = value;
      node = own === length ? 0 : (nodes[node + CHILDREN + bitAt(key, 0, own)] ?? 0);
    } while (node);
    return found;
  }

  #sharedBits(node: number): number {
    let word = 0;
    for (; word < this.#stride - KEY; word++) {
      const difference = (this.#nodes[node + KEY + word] ?? 0) ^ (key[word] ?? 0);
      if (difference) return word * 32 + Math.clz32(difference);
    }
    return word * 32;
  }
}

/** Longest-match look-up. */
export class PrefixTable<Value> {
  readonly #ipv4 = new Trie(1);
  readonly #ipv6 = new Trie(4);
  /** Slot 0 means no value. */
  readonly #values: (Value | undefined)[] = [undefined];

  /** Setting undefined hides an entry, but keeps its memory. */
  set(prefix: Prefix, value: Value | undefined): void {
    loadKey(prefix);
    this.#values[(prefix.family === 4 ? this.#ipv4 : this.#ipv6).claim(prefix.length, this.#values.length)] = value;
  }

  /** The value of the narrowest entry that holds all of `target`, an address or a prefix. `accept` uses no table. */
  lookup(target: string, accept?: (value: Value) => boolean): Value | undefined {
    const ipv4 = parseIpv4(target);
    if (ipv4 >= 0) {
      key[0] = ipv4;
      return this.#ipv4.find(32, this.#values, accept);
    }
    const groups = target.includes('/') ? undefined : parseIpv6(target);
    if (groups && mappedIpv4(groups) < 0) {
      for (let word = 0; word < 4; word++) key[word] = ((groups[2 * word] ?? 0) << 16) | (groups[2 * word + 1] ?? 0);
      return this.#ipv6.find(128, this.#values, accept);
    }
    const prefix = parsePrefix(target);
    if (!prefix) return undefined;
    loadKey(prefix);
    return (prefix.family === 4 ? this.#ipv4 : this.#ipv6).find(prefix.length, this.#values, accept);
  }
}
