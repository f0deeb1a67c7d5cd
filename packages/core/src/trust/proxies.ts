import type { Config } from '../config/schema.ts';
import { toPrefix } from '../net/prefix.ts';
import { PrefixTable } from '../net/prefix-table.ts';
import type { TrustedEntry } from '../protocol/feed.ts';
import { PUBLISHED_RANGES } from './published-ranges.ts';

/** The proxies that a host knows before it has heard from a gatherer. */
export const PUBLISHED_PROXIES = PUBLISHED_RANGES.filter(({ kind }) => kind === 'proxy');

/** The prefixes whose forwarded addresses are believed: the operator's own proxies, and the public ones in `edges`. */
export function trustedProxies({ global }: Config, edges: readonly TrustedEntry[] = PUBLISHED_PROXIES): string[] {
  return [...global.trusted_proxies, ...edges.flatMap(({ prefixes }) => prefixes)];
}

export function proxyTest(proxies: readonly string[]): (ip: string) => boolean {
  const table = new PrefixTable<true>();
  for (const proxy of proxies) table.set(toPrefix(proxy), true);
  return (ip) => table.lookup(ip) === true;
}
