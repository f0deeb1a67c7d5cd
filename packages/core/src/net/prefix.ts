import { formatIpv4, formatIpv6, mappedIpv4, parseIpv4, parseIpv6 } from './address.ts';

/** A CIDR block. An address is a prefix of full length. `first` has no host bits set. */
export interface Prefix {
  readonly family: 4 | 6;
  readonly first: bigint;
  readonly length: number;
}

const ADDRESS_BITS = { 4: 32, 6: 128 } as const;

export function sizeOf({ family, length }: Pick<Prefix, 'family' | 'length'>): bigint {
  return 1n << BigInt(ADDRESS_BITS[family] - length);
}

export function lastOf(prefix: Prefix): bigint {
  return prefix.first + sizeOf(prefix) - 1n;
}

/** The prefix of the given length that holds the address `value`. */
export function prefixAround(family: 4 | 6, value: bigint, length: number): Prefix {
  return { family, first: value - (value % sizeOf({ family, length })), length };
}

/** Reads an address or a CIDR block, clearing any host bits. */
export function parsePrefix(text: string): Prefix | undefined {
  const slash = text.indexOf('/');
  const address = slash < 0 ? text : text.slice(0, slash);
  if (slash >= 0 && !/^\d{1,3}$/.test(text.slice(slash + 1))) return undefined;
  const given = slash < 0 ? undefined : Number(text.slice(slash + 1));

  const ipv4 = parseIpv4(address);
  if (ipv4 >= 0) return (given ?? 32) > 32 ? undefined : prefixAround(4, BigInt(ipv4), given ?? 32);

  const groups = parseIpv6(address);
  const length = given ?? 128;
  if (!groups || length > 128) return undefined;
  const mapped = mappedIpv4(groups);
  if (mapped >= 0 && length >= 96) return prefixAround(4, BigInt(mapped), length - 96);
  const value = groups.reduce((sum, group) => (sum << 16n) | BigInt(group), 0n);
  return prefixAround(6, value, length);
}

/** For text that was checked on its way in; anything else is a bug. */
export function toPrefix(text: string): Prefix {
  const prefix = parsePrefix(text);
  if (!prefix) throw new Error(`not an address or prefix: ${JSON.stringify(text)}`);
  return prefix;
}

export function formatAddress(family: 4 | 6, value: bigint): string {
  if (family === 4) return formatIpv4(Number(value));
  return formatIpv6(Array.from({ length: 8 }, (_, i) => Number((value >> BigInt(112 - 16 * i)) & 0xffffn)));
}

/** The canonical text. A single address has no `/32` or `/128`. */
export function formatPrefix({ family, first, length }: Prefix): string {
  const address = formatAddress(family, first);
  return length === ADDRESS_BITS[family] ? address : `${address}/${length}`;
}

export function canonicalPrefix(text: string): string | undefined {
  if (parseIpv4(text) >= 0) return text;
  const prefix = parsePrefix(text);
  return prefix && formatPrefix(prefix);
}

export function contains(outer: Prefix, inner: Prefix): boolean {
  return outer.family === inner.family && outer.first <= inner.first && lastOf(inner) <= lastOf(outer);
}

export function overlaps(a: Prefix, b: Prefix): boolean {
  return contains(a, b) || contains(b, a);
}

/** The fewest prefixes that cover exactly `first` to `last`. */
export function rangeToPrefixes(family: 4 | 6, first: bigint, last: bigint): Prefix[] {
  const prefixes: Prefix[] = [];
  for (let next = first; next <= last; ) {
    let length: number = ADDRESS_BITS[family];
    let size = 1n;
    for (; length > 0 && next % (size * 2n) === 0n && next + size * 2n - 1n <= last; length--) size *= 2n;
    prefixes.push({ family, first: next, length });
    next += size;
  }
  return prefixes;
}

/** What is left of `prefix` once the holes are cut out. */
export function subtract(prefix: Prefix, holes: readonly Prefix[]): Prefix[] {
  const inside = holes.filter((hole) => overlaps(prefix, hole));
  if (inside.length === 0) return [prefix];
  if (inside.some((hole) => hole.length <= prefix.length)) return [];
  const lower = { ...prefix, length: prefix.length + 1 };
  const upper = { ...lower, first: lower.first + sizeOf(lower) };
  return [...subtract(lower, inside), ...subtract(upper, inside)];
}
