import { parseIpv4 } from './address.ts';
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

const groups = new Uint16Array(8);

/**
 * Loads an IPv6 address of plain hex groups; the full parser takes all else. A look-up costs 170 ns this way and
 * 2,200 ns the other, which would add a third to an IPv6 line's cost in `scan`.
 */
function loadPlainIpv6(text: string): boolean {
  let count = 0;
  let gap = -1;
  let value = 0;
  let digits = 0;
  for (let i = 0; i <= text.length; i++) {
    const code = i < text.length ? text.charCodeAt(i) : 58;
    if (code !== 58) {
      const digit = code >= 48 && code <= 57 ? code - 48 : code >= 97 && code <= 102 ? code - 87 : -1;
      if (digit < 0 || ++digits > 4) return false;
      value = value * 16 + digit;
    } else if (digits > 0 && count < 8) {
      groups[count++] = value;
      value = digits = 0;
    } else if (gap < 0 && count > 0 && count < 8 && i < text.length) gap = count;
    else return false;
  }
  if (gap < 0 ? count !== 8 : count === 8) return false;
  if (gap >= 0) groups.copyWithin(gap + 8 - count, gap, count).fill(0, gap, gap + 8 - count);
  for (let word = 0; word < 4; word++) key[word] = ((groups[2 * word] ?? 0) << 16) | (groups[2 * word + 1] ?? 0);
  // It could be an IPv4-mapped address.
  return key[0] !== 0;
}

function bitAt(words: Int32Array, offset: number, bit: number): number {
  return ((words[offset + (bit >> 5)] ?? 0) >>> (31 - (bit & 31))) & 1;
}

const BUCKET_BITS = 18;

/**
 * Path-compressed binary tries in one typed array, which the garbage collector need not walk. Wide prefixes hang from
 * node 0. The many narrow ones are hashed by their first bits into small tries, so a look-up touches little memory.
 */
class Trie {
  readonly #stride: number;
  #nodes: Int32Array;
  #end: number;
  readonly #narrow: number;
  #roots: Int32Array | undefined;

  constructor(words: number, narrow: number) {
    this.#narrow = narrow;
    this.#stride = KEY + words;
    this.#nodes = new Int32Array(this.#stride * 8);
    this.#end = this.#stride;
  }

  /** The slot of the prefix that is `length` bits of the key. It takes `free` if it has none yet. */
  claim(length: number, free: number): number {
    if (this.#end + 3 * this.#stride > this.#nodes.length) {
      const grown = new Int32Array(Math.ceil(this.#nodes.length * 1.5));
      grown.set(this.#nodes);
      this.#nodes = grown;
    }
    const nodes = this.#nodes;
    let node = 0;
    if (length >= this.#narrow) {
      this.#roots ??= new Int32Array(2 ** BUCKET_BITS);
      node = this.#roots[this.#bucket()] ||= this.#end;
      if (node === this.#end) this.#end += this.#stride;
    }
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
    const root = this.#roots?.[this.#bucket()];
    return (root ? this.#walk(root, length, values, accept) : undefined) ?? this.#walk(0, length, values, accept);
  }

  #bucket(): number {
    return Math.imul((key[0] ?? 0) >>> (32 - this.#narrow), 0x9e3779b1) >>> (32 - BUCKET_BITS);
  }

  #walk<Value>(root: number, length: number, values: (Value | undefined)[], accept?: (value: Value) => boolean) {
    const nodes = this.#nodes;
    let found: Value | undefined;
    let node = root;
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
  readonly #ipv4 = new Trie(1, 18);
  readonly #ipv6 = new Trie(4, 32);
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
    if (loadPlainIpv6(target)) return this.#ipv6.find(128, this.#values, accept);
    const prefix = parsePrefix(target);
    if (!prefix) return undefined;
    loadKey(prefix);
    return (prefix.family === 4 ? this.#ipv4 : this.#ipv6).find(prefix.length, this.#values, accept);
  }
}
