import { formatIpv4, mappedIpv4, parseIpv4, parseIpv6 } from '@bad-ips/core/net/address';
import { formatPrefix, type Prefix } from '@bad-ips/core/net/prefix';

/**
 * Routes of both families share one line of plain numbers: an IPv4 address is itself, and an IPv6 address is its top
 * 48 bits past IPV6_BASE. Nothing narrower than a /48 is routed across the internet.
 */
export const IPV6_BASE = 2 ** 48;

/** A CIDR block on that line. Its size is a power of two. */
export interface Span {
  first: number;
  size: number;
}

/** -1 for anything that is not an address. */
export function keyOf(address: string): number {
  const ipv4 = parseIpv4(address);
  const groups = ipv4 < 0 && parseIpv6(address);
  if (!groups) return ipv4;
  const mapped = mappedIpv4(groups);
  const [a = 0, b = 0, c = 0] = groups;
  return mapped >= 0 ? mapped : IPV6_BASE + a * 2 ** 32 + b * 2 ** 16 + c;
}

export function spanAround(key: number, size: number): Span {
  return { first: key - (key % size), size };
}

export function spanOf({ family, first, length }: Prefix): Span {
  if (family === 4) return { first: Number(first), size: 2 ** (32 - length) };
  return { first: IPV6_BASE + Number(first >> 80n), size: 2 ** Math.max(0, 48 - length) };
}

export function formatSpan({ first, size }: Span): string {
  const bits = Math.round(Math.log2(size));
  if (first < IPV6_BASE) return bits ? `${formatIpv4(first)}/${32 - bits}` : formatIpv4(first);
  return formatPrefix({ family: 6, first: BigInt(first - IPV6_BASE) << 80n, length: 48 - bits });
}

/** The widest block that holds `key` and stays within `first` to `end`, which is exclusive. */
export function widestSpan(key: number, first: number, end: number): Span {
  let size = 1;
  for (; size < IPV6_BASE; size *= 2) {
    const start = Math.floor(key / (size * 2)) * size * 2;
    if (start < first || start + size * 2 > end) break;
  }
  return spanAround(key, size);
}
