import { parseIpv4, targetOf } from '@bad-ips/core/net/address';
import { contains, formatPrefix, overlaps, type Prefix, parsePrefix, sizeOf, toPrefix } from '@bad-ips/core/net/prefix';
import { PrefixTable } from '@bad-ips/core/net/prefix-table';
import { addressOf } from '@bad-ips/core/net/target';

/** Spamhaus's DROP has real entries of /12 and /29. */
const WIDEST = { 4: 10, 6: 24 };
const GLOBAL_IPV6 = toPrefix('2000::/3');
/** Documentation ranges are not here, since they can be blocked. */
const SPECIAL = [
  '0.0.0.0/8',
  '10.0.0.0/8',
  '100.64.0.0/10',
  '127.0.0.0/8',
  '169.254.0.0/16',
  '172.16.0.0/12',
  '192.0.0.0/24',
  '192.88.99.0/24',
  '192.168.0.0/16',
  '198.18.0.0/15',
  '224.0.0.0/3',
  '2001::/23',
  '2002::/16',
].map(toPrefix);
const special = new PrefixTable<true>();
for (const prefix of SPECIAL) special.set(prefix, true);

/** What a list's entry stands for: null if it is left out, undefined if it is no address or prefix. */
export function admit(text: string): string | null | undefined {
  if (parseIpv4(text) >= 0) return special.lookup(text) ? null : text;
  const prefix = parsePrefix(text);
  if (!prefix) return undefined;
  if (prefix.length < WIDEST[prefix.family] || SPECIAL.some((each) => overlaps(each, prefix))) return null;
  if (prefix.family === 6 && !contains(GLOBAL_IPV6, prefix)) return null;
  return prefix.length > 64 ? targetOf(addressOf(formatPrefix(prefix))) : formatPrefix(prefix);
}

/** A country or an AS may truly hold a wide prefix, which is then admitted in pieces. */
export function admitWhole(prefix: Prefix): string[] {
  if (prefix.length >= WIDEST[prefix.family]) return [admit(formatPrefix(prefix)) ?? []].flat();
  const lower = { ...prefix, length: prefix.length + 1 };
  return [...admitWhole(lower), ...admitWhole({ ...lower, first: lower.first + sizeOf(lower) })];
}

export interface Extent {
  entries: number;
  ipv4Addresses: number;
}

export function extentOf(prefixes: readonly string[]): Extent {
  let ipv4Addresses = 0;
  for (const prefix of prefixes) {
    const slash = prefix.indexOf('/');
    if (!prefix.includes(':')) ipv4Addresses += slash < 0 ? 1 : 2 ** (32 - Number(prefix.slice(slash + 1)));
  }
  return { entries: prefixes.length, ipv4Addresses };
}

/** Why a new copy is not believed. Small lists swing widely, so only large changes count. */
export function doubtAbout(fresh: Extent, last?: Extent): string | undefined {
  if (fresh.ipv4Addresses > 2 ** 30) return 'it covers more than a quarter of IPv4';
  if (!last) return undefined;
  if (last.entries >= 100 && fresh.entries < last.entries / 2)
    return `it shrank from ${last.entries} to ${fresh.entries} entries`;
  if (fresh.ipv4Addresses > 10 * last.ipv4Addresses + 2 ** 20)
    return `it grew from ${last.ipv4Addresses} to ${fresh.ipv4Addresses} IPv4 addresses`;
  return undefined;
}
