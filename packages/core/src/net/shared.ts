/** NAT64 and Teredo: ranges in which neighbouring addresses belong to strangers, each standing for an IPv4 client. */
import { isShared } from './address.ts';
import { formatPrefix, overlaps, type Prefix, subtract, toPrefix } from './prefix.ts';

const NAT64 = toPrefix('64:ff9b::/96');
const SHARED = ['64:ff9b::/64', '64:ff9b:1::/48', '2001::/32'].map(toPrefix);

/** How an IPv4 prefix looks through NAT64's well-known prefix. */
export function throughNat64({ first, length }: Prefix): Prefix {
  return { family: 6, first: NAT64.first + first, length: NAT64.length + length };
}

/** A /64 of such a range, as earlier versions blocked it for one client's sake. */
export function isWidened(target: string): boolean {
  return target.endsWith('/64') && isShared(target.slice(0, -3));
}

export function withoutShared(prefixes: readonly string[]): string[] {
  return prefixes.flatMap((text) => {
    const prefix = text.includes(':') ? toPrefix(text) : undefined;
    return prefix && SHARED.some((each) => overlaps(each, prefix)) ? subtract(prefix, SHARED).map(formatPrefix) : text;
  });
}
