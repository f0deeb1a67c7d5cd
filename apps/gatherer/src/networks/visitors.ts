import { isShared } from '@bad-ips/core/net/address';
import { addressOf } from '@bad-ips/core/net/target';
import { NAMES_AN_ADDRESS } from '@bad-ips/scoring/networks/crawlers';
import type { Visitor } from '@bad-ips/scoring/networks/judge';
import { keepPace, PACE_MEMORY, pacerOf } from '@bad-ips/scoring/networks/pace';
import { INDEX } from '@bad-ips/scoring/networks/signals';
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

type VisitorParts = Pick<State, 'config' | 'networkBlocks' | 'now' | 'paces' | 'prefixTable' | 'visitors'>;

export function atlasOf({ config, routing }: Pick<State, 'config'> & WithRouting): Atlas {
  return new Atlas(config, routing);
}

interface Declaration {
  name: string;
  /** By the site's log. */
  loggedAt: number;
}

/** Counts the pages that came too fast, and gives the name that the sighting is kept under. */
function declare(
  { paces, visitors }: Pick<State, 'paces' | 'visitors'>,
  { hunter, scope, target }: { hunter: string; scope: string; target: string },
  { name, loggedAt }: Declaration,
  counts: number[],
): string {
  if (!visitors.get(hunter, target, name) && visitors.countNames(hunter, target) >= NAMES_AN_ADDRESS) return '';
  const pacer = pacerOf(name, target, Boolean(counts[INDEX.harmless]));
  const pace = paces.get([hunter, scope, pacer]) ?? { at: loggedAt, ahead: 0 };
  counts[INDEX.hasty] = keepPace(pace, loggedAt, counts[INDEX.robotPage] ?? 0);
  paces.put([hunter, scope, pacer], pace);
  return name;
}

export function addSighting(
  parts: Pick<State, 'config' | 'entries' | 'paces' | 'visitors'> & WithRouting,
  hunter: string,
  target: string,
  seen: Counted,
  declaration?: Declaration,
): void {
  // Clients of NAT64 or Teredo are no network.
  if (isShared(addressOf(target))) return;
  const { config, visitors } = parts;
  // What was under way when an operator lifted the network must not block it again.
  if (seen.at <= parts.entries.liftedAt(target)) return;
  const atlas = atlasOf(parts);
  const place = atlas.placeOf(target);
  const scope = atlas.scopeOf(place);
  const name = declaration ? declare(parts, { hunter, scope, target }, declaration, seen.counts) : '';
  const visitor = visitors.get(hunter, target, name) ?? { at: seen.at, counts: [] };
  absorb(visitor, seen, config.robots.half_life);
  const { at, counts } = visitor;
  visitors.put(
    { target, name, hunter, scope, asn: place.asn, routeKey: place.key, prefixSize: place.prefix.size, at, counts },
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
    .map(({ target, name, hunter, routeKey, prefixSize, at, counts }) => {
      const { prefix, subnet } = blocksAround(routeKey, prefixSize);
      return { target, name, hunter, at, counts, prefix, subnet };
    });
}

export function sitesByHunter({ visitors }: Pick<State, 'visitors'>): Map<string, Site> {
  return new Map(visitors.browsingShares().map(({ hunter, shares }) => [hunter, siteFrom(shares)]));
}

export function forgetOldTraffic({ config, networkBlocks, now, paces, prefixTable, visitors }: VisitorParts): void {
  const cutOff = now() - HALF_LIVES_KEPT * config.robots.half_life;
  visitors.forgetBefore(cutOff);
  visitors.keepAtMost(config.robots.max_visitors);
  paces.forgetBefore(now() - PACE_MEMORY);
  networkBlocks.forgetEnded();
  prefixTable.forgetStale(cutOff);
}
