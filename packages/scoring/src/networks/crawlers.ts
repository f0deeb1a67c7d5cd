import type { Config } from '@bad-ips/core/config/schema';
import type { Standing, Visitor } from './judge.ts';
import { asBelieved, mergeSightings } from './sightings.ts';
import { emptyCounts } from './signals.ts';
import { Tally } from './tally.ts';
import { decay, scoreDeclared, scoreVisitor } from './visitor.ts';

/** A crawler that names itself answers for its own conduct, and its network does not. */

/** What an address sends under further names counts as undeclared. */
export const NAMES_AN_ADDRESS = 8;
/** The most names that stand out in one network, and that are refused there at once. */
export const NAMES_A_NETWORK = 24;
export const MAX_CRAWLER_PREFIXES = 1000;

type Rules = Pick<Config['robots'], 'block_networks' | 'half_life' | 'threshold'>;

export interface CrawlerStanding<Each> extends Standing {
  name: string;
  /** The addresses that misbehaved under the name. It is refused in their prefixes alone. */
  offenders: Each[];
}

function byName<Each extends Visitor>(visitors: readonly Each[]): Map<string, Each[]> {
  const groups = new Map<string, Each[]>();
  for (const visitor of visitors) {
    if (visitor.name && !groups.get(visitor.name)?.push(visitor)) groups.set(visitor.name, [visitor]);
  }
  return groups;
}

/** The names that are lost in a crowd of names, if that crowd could block a network. One crawl makes them all up. */
function madeUpNames(groups: Map<string, Visitor[]>, rules: Rules, now: number): Set<string> {
  if (groups.size <= NAMES_A_NETWORK) return new Set();
  const points = ({ counts, at }: Visitor): number => scoreVisitor(counts, true, decay(now - at, rules.half_life)).bad;
  const ranked = [...groups]
    .map(([name, group]) => ({ name, weight: group.reduce((sum, visitor) => sum + points(visitor), 0) }))
    .sort((a, b) => b.weight - a.weight);
  const ordinary = 2 * (ranked[NAMES_A_NETWORK]?.weight ?? 0);
  const crowd = ranked.filter(({ weight }) => weight <= ordinary);
  const isCrawl = crowd.reduce((sum, { weight }) => sum + weight, 0) >= rules.threshold;
  return new Set(isCrawl ? crowd.map(({ name }) => name) : []);
}

/** One visitor for each address, as its network answers for it. What it did under a real name is harmless there. */
export function withoutNames<Each extends Visitor>(visitors: Each[], rules: Rules, now: number): Each[] {
  const groups = byName(visitors);
  if (groups.size === 0) return visitors;
  const madeUp = madeUpNames(groups, rules, now);
  const harmless = emptyCounts();
  asBelieved(harmless);
  const unnamed = visitors.map((each) =>
    each.name ? { ...each, name: '', counts: madeUp.has(each.name) ? each.counts : harmless } : each,
  );
  return mergeSightings(unnamed, rules.half_life);
}

/** The names to refuse among one network's visitors, the worst first. */
export function crawlersToRefuse<Each extends Visitor>(
  visitors: readonly Each[],
  rules: Rules,
  now: number,
): CrawlerStanding<Each>[] {
  if (!rules.block_networks) return [];
  const { threshold } = rules;
  return [...byName(visitors)]
    .map(([name, group]) => {
      const scores = group.map(({ counts, at }) => scoreDeclared(counts, decay(now - at, rules.half_life)));
      const tally = new Tally(scores, false);
      const offenders = group.filter((_, index) => scores[index]?.bad);
      return { name, tally, threshold, offenders, blocked: tally.badness >= threshold };
    })
    .filter(({ blocked }) => blocked)
    .sort((a, b) => b.tally.badness - a.tally.badness)
    .slice(0, NAMES_A_NETWORK);
}
