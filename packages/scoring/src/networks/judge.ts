import type { Config } from '@bad-ips/core/config/schema';
import type { NetworkKind } from './network-kind.ts';
import { Tally } from './tally.ts';
import { type Counted, decay, type Score, type Site, scoreVisitor } from './visitor.ts';

/** A block of addresses, as numbers. */
interface Block {
  first: number;
  size: number;
}

export interface Visitor extends Counted {
  target: string;
  /** The name that it declared, or nothing. An address is a visitor for each of its names. */
  name: string;
  /** Its announced prefix, cut to the widest block. */
  prefix: Block;
  /** Its /24 or /48. */
  subnet: Block;
}

export interface Network {
  kind: NetworkKind;
  /** 0 if it is unknown. */
  asn: number;
  threshold: number;
}

export interface Standing {
  /** Undefined for the whole AS. */
  block?: Block;
  tally: Tally;
  threshold: number;
  blocked: boolean;
}

type Rules = Pick<Config['robots'], 'half_life' | 'min_addresses'>;
interface Scored extends Score {
  visitor: Visitor;
}

/** Every large network has password guessers, so they count only in blocks up to this many subnets wide. */
const GUESSING_SUBNETS = 16;

function groupBy(scores: readonly Scored[], level: 'prefix' | 'subnet'): { block: Block; scores: Scored[] }[] {
  const groups = new Map<number, { block: Block; scores: Scored[] }>();
  for (const score of scores) {
    const block = score.visitor[level];
    const group = groups.get(block.first);
    if (group) group.scores.push(score);
    else groups.set(block.first, { block, scores: [score] });
  }
  return [...groups.values()];
}

/** The prefix's standing, then those of any subnets that are blocked without it. */
function judgePrefix(block: Block, scores: Scored[], kind: NetworkKind, threshold: number, least: number): Standing[] {
  const subnets = Math.max(1, block.size / (scores[0]?.visitor.subnet.size ?? block.size));
  const tally = new Tally(scores, subnets <= GUESSING_SUBNETS);
  // Homes are the costliest to get wrong: there, a /16 needs five times the addresses of a /24.
  const needed = least * (1 + Math.log2(subnets) / (kind === 'consumer' ? 2 : 8));
  const prefix = { block, tally, threshold, blocked: tally.badness >= threshold && tally.addresses >= needed };
  if (subnets === 1 || scores.length < least) return [prefix];

  const crowded = groupBy(scores, 'subnet')
    .filter((subnet) => subnet.scores.length >= least)
    .map((subnet) => ({ block: subnet.block, tally: new Tally(subnet.scores, true), threshold, blocked: true }))
    .filter((subnet) => subnet.tally.addresses >= least && subnet.tally.badness > 0);
  const elsewhere = crowded.reduce((rest, subnet) => rest - subnet.tally.badness, tally.badness);
  if (prefix.blocked && kind === 'consumer' && crowded.length * 2 < subnets && elsewhere < threshold / 2)
    return [{ ...prefix, blocked: false }, ...crowded];
  const alone = crowded.filter(({ tally: own }) => (prefix.blocked ? own.guesses : own.badness) >= threshold);
  return [prefix, ...alone];
}

/** Three prefixes or more misbehave, and not merely by strays beside one or two bad ones. */
function isWidespread(prefixes: readonly Standing[], threshold: number): boolean {
  const webBadness = prefixes.map(({ tally }) => Math.max(0, tally.badness - tally.guesses)).sort((a, b) => b - a);
  return webBadness.slice(2).reduce((sum, badness) => sum + badness, 0) >= threshold / 2;
}

/** Whether all of an AS's visitors are judged together. Otherwise each prefix's are. */
export function isJudgedTogether({ asn, kind }: Network): boolean {
  return asn > 0 && kind !== 'consumer';
}

/** Judges the visitors of one AS, or of one prefix. The AS's own standing, if it has one, comes first. */
export function judge<Each extends Visitor>(
  network: Network,
  visitors: readonly Each[],
  siteOf: (visitor: Each) => Site,
  rules: Rules,
  now: number,
): Standing[] {
  const { kind, threshold } = network;
  const least = rules.min_addresses;
  const scores = visitors.map((visitor): Scored => {
    const site = siteOf(visitor);
    const assetsTell = kind === 'consumer' ? site === 'assets' : kind !== 'unknown' || site !== 'no-assets';
    const { points, scale, bad, good } = scoreVisitor(
      visitor.counts,
      assetsTell,
      decay(now - visitor.at, rules.half_life),
    );
    return { points, scale, bad, good, visitor };
  });
  const parts = groupBy(scores, 'prefix').map((each) => judgePrefix(each.block, each.scores, kind, threshold, least));
  if (!isJudgedTogether(network)) return parts.flat();

  const tally = new Tally(scores, false);
  // A blocked prefix yields no more evidence, so a hosting AS must not be left just short of its threshold.
  const carried = () => tally.bringsLittleGood && parts.flat().some((part) => part.blocked && !isGuessing(part));
  const over = tally.addresses >= least * 2 && (tally.badness >= threshold || (kind === 'hosting' && carried()));
  const widespread = () =>
    tally.bringsLittleGood &&
    isWidespread(
      parts.flatMap(([prefix]) => prefix ?? []),
      threshold,
    );
  const whole = { tally, threshold, blocked: over && (kind === 'hosting' || (kind === 'unknown' && widespread())) };
  if (kind === 'cloud' && tally.badness >= threshold * 5 && widespread()) {
    // A crawl is under way across the cloud, so each prefix needs less evidence of its own, but still several addresses.
    const joined = (prefix: Standing): boolean =>
      prefix.tally.addresses >= least && prefix.tally.bringsLittleGood && prefix.tally.guesses < prefix.tally.bad / 2;
    for (const [prefix] of parts) {
      if (prefix && !prefix.blocked && joined(prefix)) Object.assign(prefix, { blocked: true, threshold: least });
    }
  }
  return [whole, ...parts.flat()];
}

/** When badness will have decayed to half the threshold, if nothing is added. */
export function releaseTime({ tally, threshold }: Standing, rules: Config['robots'], now: number): number {
  const halvings = Math.max(1, Math.log2((2 * tally.badness) / threshold));
  return Math.round(now + Math.min(rules.max_block_time, halvings * rules.half_life));
}

export function isGuessing({ tally }: Standing): boolean {
  return tally.guesses > tally.bad / 2;
}

/** Whether a standing starts or lengthens a block. Inside a blocked AS only guessing does, since that may be dropped. */
export function callsForBlock(standing: Standing, asIsBlocked: boolean, rules: Config['robots']): boolean {
  return rules.block_networks && standing.blocked && !(asIsBlocked && standing.block && !isGuessing(standing));
}

export function isInside({ subnet }: Visitor, { block }: Pick<Standing, 'block'>): boolean {
  return !block || (subnet.first >= block.first && subnet.first < block.first + block.size);
}
