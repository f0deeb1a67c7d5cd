/** Single addresses. IPv4 is an unsigned 32-bit number, IPv6 is eight 16-bit groups. */

const DOT = 46;
const ZERO = 48;
const HEX_GROUP = /^[0-9a-f]{1,4}$/i;

/** The value of a dotted quad, or -1. Leading zeros are refused, because some programs read them as octal. */
export function parseIpv4(text: string): number {
  let value = 0;
  let octet = -1;
  let dots = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code === DOT) {
      if (octet < 0 || ++dots > 3) return -1;
      value = value * 256 + octet;
      octet = -1;
    } else {
      const digit = code - ZERO;
      if (digit < 0 || digit > 9 || octet === 0) return -1;
      octet = octet < 0 ? digit : octet * 10 + digit;
      if (octet > 255) return -1;
    }
  }
  return dots === 3 && octet >= 0 ? value * 256 + octet : -1;
}

export function formatIpv4(value: number): string {
  return `${value >>> 24}.${(value >>> 16) & 255}.${(value >>> 8) & 255}.${value & 255}`;
}

function parseGroups(text: string, mayEndInIpv4: boolean): number[] | undefined {
  if (text === '') return [];
  const parts = text.split(':');
  const groups: number[] = [];
  for (const [index, part] of parts.entries()) {
    if (HEX_GROUP.test(part)) {
      groups.push(Number.parseInt(part, 16));
      continue;
    }
    const tail = mayEndInIpv4 && index === parts.length - 1 ? parseIpv4(part) : -1;
    if (tail < 0) return undefined;
    groups.push(tail >>> 16, tail & 0xffff);
  }
  return groups;
}

/** The eight groups of an IPv6 address. A zone such as `%eth0` is dropped. */
export function parseIpv6(text: string): number[] | undefined {
  if (text.length > 64) return undefined;
  const [before = '', after, extra] = text.replace(/%[\w.-]+$/, '').split('::');
  if (extra !== undefined) return undefined;
  const head = parseGroups(before, after === undefined);
  if (after === undefined) return head?.length === 8 ? head : undefined;
  const tail = parseGroups(after, true);
  if (!head || !tail || head.length + tail.length > 7) return undefined;
  return [...head, ...new Array<number>(8 - head.length - tail.length).fill(0), ...tail];
}

/** The RFC 5952 form: lower case, with the first longest run of zero groups folded. */
export function formatIpv6(groups: readonly number[]): string {
  let foldAt = 0;
  let foldLength = 0;
  let run = 0;
  for (let i = 0; i < 8; i++) {
    run = groups[i] === 0 ? run + 1 : 0;
    if (run > foldLength) [foldAt, foldLength] = [i - run + 1, run];
  }
  const hex = groups.map((group) => group.toString(16));
  if (foldLength < 2) return hex.join(':');
  return `${hex.slice(0, foldAt).join(':')}::${hex.slice(foldAt + foldLength).join(':')}`;
}

/** The IPv4 value inside `::ffff:a.b.c.d`, or -1. */
export function mappedIpv4(groups: readonly number[]): number {
  const [a, b, c, d, e, marker, high = 0, low = 0] = groups;
  return marker === 0xffff && !(a || b || c || d || e) ? high * 65536 + low : -1;
}

/** The one spelling of an address that the product uses, or undefined. IPv4-mapped addresses become IPv4. */
export function canonicalAddress(text: string): string | undefined {
  if (parseIpv4(text) >= 0) return text;
  const groups = parseIpv6(text);
  if (!groups) return undefined;
  const mapped = mappedIpv4(groups);
  return mapped >= 0 ? formatIpv4(mapped) : formatIpv6(groups);
}

/** Whether a canonical address is NAT64's or Teredo's, where one /64 holds the IPv4 clients of the whole internet. */
export function isShared(address: string): boolean {
  if (!address.startsWith('64:ff9b:')) return address.startsWith('2001:0:') || address.startsWith('2001::');
  const [, , third, fourth] = parseIpv6(address) ?? [];
  return third === 1 || (third === 0 && fourth === 0);
}

/** What a canonical address is counted and blocked as: itself, or its /64 where one IPv6 host owns all of that. */
export function targetOf(address: string): string {
  const groups = address.includes(':') && !isShared(address) ? parseIpv6(address) : undefined;
  return groups ? `${formatIpv6(groups.fill(0, 4))}/64` : address;
}
