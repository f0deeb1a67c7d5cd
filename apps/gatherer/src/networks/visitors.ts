import { isShared } from '@bad-ips/core/net/address';
import { addressOf } from '@bad-ips/core/net/target';
import type { Visitor } from '@bad-ips/scoring/networks/judge';
import {
  absorb,
  browses,
  type Counted,
  fetchesPages,
  HALF_LIVES_KEPT,
  type Site,
  siteFrom,
} from '@bad-ips/scoring/networks/visitor';
import type { WithRouting } from '../intel/routing/routing.ts';
import type { State } from '../store/state.ts';
import { Atlas, blocksAround } from './atlas.ts';

/** The latest this many settle any verdict, and bound the time that one takes. */
const MAX_JUDGED = 10_000;

export interface Sighting extends Visitor {
  hunter: string;
}

type VisitorParts = Pick<State, 'config' | 'networkBlocks' | 'now' | 'prefixTable' | 'visitors'>;

export function atlasOf({ config, routing }: Pick<State, 'config'> & WithRouting): Atlas {
  return new Atlas(config, routing);
}

export function addSighting(
  parts: Pick<State, 'config' | 'entries' | 'visitors'> & WithRouting,
  hunter: string,
  target: string,
  seen: Counted,
): void {
  // Clients of NAT64 or Teredo are no network.
  if (isShared(addressOf(target))) return;
  const { config, visitors } = parts;
  // What was under way when an operator lifted the network must not block it again.
  if (seen.at <= parts.entries.liftedAt(target)) return;
  const atlas = atlasOf(parts);
  const place = atlas.placeOf(target);
  const scope = atlas.scopeOf(place);
  const visitor = visitors.get(hunter, target) ?? { at: seen.at, counts: [] };
  absorb(visitor, seen, config.robots.half_life);
  const { at, counts } = visitor;
  visitors.put(
    { target, hunter, scope, asn: place.asn, routeKey: place.key, prefixSize: place.prefix.size, at, counts },
    fetchesPages(counts) ? browses(counts) : undefined,
  );
}

/** Moves the visitors that had no route to the networks that they are now known to be in. */
export function placeAgain(parts: Pick<State, 'config' | 'visitors'> & WithRouting): void {
  const { visitors } = parts;
  const atlas = atlasOf(parts);
  for (const { target, scope } of visitors.withoutAs()) {
    const place = atlas.placeOf(target);
    if (place.source === 'none') continue;
    visitors.move(scope, { target, scope: atlas.scopeOf(place), asn: place.asn, prefixSize: place.prefix.size });
  }
}

/** Leaves out allowed addresses, and hunters past their rate limit. */
export function sightingsIn(parts: Pick<State, 'allowList' | 'visitors'>, scope: string): Sighting[] {
  const allowList = parts.allowList();
  return parts.visitors
    .inScope(scope, MAX_JUDGED)
    .filter(({ target }) => !allowList.why(target))
    .map(({ target, hunter, routeKey, prefixSize, at, counts }) => {
      const { prefix, subnet } = blocksAround(routeKey, prefixSize);
      return { target, hunter, at, counts, prefix, subnet };
    });
}

export function sitesByHunter({ visitors }: Pick<State, 'visitors'>): Map<string, Site> {
  return new Map(visitors.browsingShares().map(({ hunter, shares }) => [hunter, siteFrom(shares)]));
}

export function forgetOldTraffic({ config, networkBlocks, now, prefixTable, visitors }: VisitorParts): void {
  const cutOff = now() - HALF_LIVES_KEPT * config.robots.half_life;
  visitors.forgetBefore(cutOff);
  visitors.keepAtMost(config.robots.max_visitors);
  networkBlocks.forgetEnded();
  prefixTable.forgetStale(cutOff);
}
