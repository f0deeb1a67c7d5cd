import type { Config } from '@bad-ips/core/config/schema';
import { formatPrefix, subtract, toPrefix } from '@bad-ips/core/net/prefix';
import { withoutShared } from '@bad-ips/core/net/shared';
import { addressOf } from '@bad-ips/core/net/target';
import { isJudgedTogether, type Network, type Visitor } from '@bad-ips/scoring/networks/judge';
import { kindOfNetwork, thresholdFor } from '@bad-ips/scoring/networks/network-kind';
import { formatSpan, IPV6_BASE, keyOf, type Span, spanAround } from '../intel/routing/route-key.ts';
import type { Routing, SourcedRoute } from '../intel/routing/routing.ts';

/** An AS's prefix is blocked whole up to this many times the widest block. Past that, only the parts that took part. */
const MAX_PIECES = 16;

export interface Place extends Pick<Visitor, 'prefix' | 'subnet'> {
  key: number;
  asn: number;
  source: SourcedRoute['source'] | 'none';
}

export function blocksAround(key: number, prefixSize: number): Pick<Visitor, 'prefix' | 'subnet'> {
  const subnetSize = Math.min(prefixSize, key < IPV6_BASE ? 256 : 1);
  return { prefix: spanAround(key, prefixSize), subnet: spanAround(key, subnetSize) };
}

export function withHoles(prefixes: readonly string[], targets: readonly string[]): string[] {
  const holes = targets.map(toPrefix);
  return withoutShared(prefixes).flatMap((prefix) => subtract(toPrefix(prefix), holes).map(formatPrefix));
}

export function prefixesVisitedBy(visitors: readonly Visitor[]): string[] {
  return withoutShared([...new Map(visitors.map(({ prefix }) => [prefix.first, prefix])).values()].map(formatSpan));
}

/** Places addresses in networks, and says how each network is judged and what a block of it covers. */
export class Atlas {
  readonly #rules: Config['robots'];
  readonly #routing: Routing;

  constructor({ robots }: Config, routing: Routing) {
    this.#rules = robots;
    this.#routing = routing;
  }

  /** An address with no route stands in its /24 or /48. */
  placeOf(target: string): Place {
    const address = target.endsWith('/64') ? addressOf(target) : target;
    const key = keyOf(address);
    const route = this.#routing.routeOf(address, key);
    const size = route ? Math.min(route.size, this.#widest(key)) : key < IPV6_BASE ? 256 : 1;
    const { prefix, subnet } = blocksAround(key, size);
    return { key, prefix, subnet, asn: route?.asn ?? 0, source: route?.source ?? 'none' };
  }

  networkOf(asn: number, suspicion = 0): Network {
    const { threshold, by_prefix_asns } = this.#rules;
    if (!asn) return { asn, kind: 'unknown', threshold };
    const { name, class: asClass } = this.#routing.describe(asn);
    const found = kindOfNetwork({ asn, name, class: asClass, size: this.#routing.sizeOf(asn) });
    const kind = found !== 'consumer' && by_prefix_asns.includes(asn) ? 'cloud' : found;
    return { asn, kind, threshold: thresholdFor(threshold, kind, suspicion) };
  }

  /** Names the visitors that are judged together: `AS64500`, or a prefix. */
  scopeOf({ asn, prefix }: Place): string {
    return isJudgedTogether(this.networkOf(asn)) ? `AS${asn}` : formatSpan(prefix);
  }

  /** What a block of the whole AS covers. */
  prefixesOf(asn: number, visitors: readonly Visitor[]): string[] {
    const spans = this.#routing.spansOf(asn).filter(({ first, size }) => size <= this.#widest(first) * MAX_PIECES);
    const holds = (outer: Span, { first }: Span): boolean => first >= outer.first && first < outer.first + outer.size;
    const visited = new Map(visitors.map(({ prefix }) => [prefix.first, prefix]));
    const pieces = spans.flatMap(({ first, size }) => {
      const step = Math.min(size, this.#widest(first));
      return Array.from({ length: size / step }, (_, i) => ({ first: first + i * step, size: step }));
    });
    const others = [...visited.values()].filter((prefix) => !spans.some((span) => holds(span, prefix)));
    return [...pieces, ...others].sort((a, b) => a.first - b.first).map(formatSpan);
  }

  #widest(key: number): number {
    return 2 ** (key < IPV6_BASE ? 32 - this.#rules.widest_ipv4 : 48 - this.#rules.widest_ipv6);
  }
}
