import { crawlersToRefuse, withoutNames } from '@bad-ips/scoring/networks/crawlers';
import {
  callsForBlock,
  isGuessing,
  isInside,
  judge,
  releaseTime,
  type Standing,
} from '@bad-ips/scoring/networks/judge';
import { mergeSightings, sparedAmong } from '@bad-ips/scoring/networks/sightings';
import { isRegular, type Site, scoreVisitor } from '@bad-ips/scoring/networks/visitor';
import { chargeHunters } from '../blocks/rate-limit.ts';
import type { WithFeed } from '../feed/feed.ts';
import type { WithAsScores } from '../intel/lists/as-scores.ts';
import { formatSpan, IPV6_BASE } from '../intel/routing/route-key.ts';
import type { WithRouting } from '../intel/routing/routing.ts';
import type { State } from '../store/state.ts';
import type { Scope } from '../store/visitors.ts';
import { withHoles } from './atlas.ts';
import { refuseCrawler } from './crawlers.ts';
import { atlasOf, type Sighting, sightingsIn } from './visitors.ts';

const LISTED_BADNESS = 2;
const LISTED_IN_SCOPE = 20;
/** What a whole AS costs a hunter, in blocks of its hourly allowance. */
const AS_CHARGE = 10;

function isWide({ block }: Standing): boolean {
  return !block || block.size > (block.first < IPV6_BASE ? 256 : 1);
}

/** The hunters that reported badness in these sightings, the weightiest first. */
function witnessesOf(sightings: readonly Sighting[]): string[] {
  const points = new Map<string, number>();
  for (const { hunter, counts } of sightings) {
    const { bad } = scoreVisitor(counts, true, 1);
    if (bad > 0) points.set(hunter, (points.get(hunter) ?? 0) + bad);
  }
  return [...points].sort((a, b) => b[1] - a[1]).map(([hunter]) => hunter);
}

export type JudgementParts = Pick<
  State,
  'allowList' | 'config' | 'entries' | 'log' | 'members' | 'networkBlocks' | 'now' | 'prefixTable' | 'visitors'
> &
  WithFeed &
  WithRouting &
  WithAsScores;

/** One judgement of one scope, and what follows from it. */
export class ScopeJudgement {
  readonly sightings: Sighting[];
  readonly standings: Standing[];
  readonly #parts: JudgementParts;
  readonly #scope: Scope;
  readonly #kind: string;
  /** One for each address and name. */
  readonly #merged: Sighting[];
  /** One for each address. */
  readonly #addresses: Sighting[];
  readonly #judge: (addresses: Sighting[]) => Standing[];

  constructor(parts: JudgementParts, scope: Scope, sites: ReadonlyMap<string, Site>) {
    const rules = parts.config.robots;
    const network = atlasOf(parts).networkOf(scope.asn, parts.asScores.suspicion(scope.asn));
    const siteOf = ({ hunter }: Sighting): Site => sites.get(hunter) ?? 'unknown';
    this.#parts = parts;
    this.#scope = scope;
    this.#kind = network.kind;
    this.#judge = (addresses) => judge(network, addresses, siteOf, rules, parts.now());
    this.sightings = sightingsIn(parts, scope.scope);
    this.#merged = mergeSightings(this.sightings, rules.half_life);
    this.#addresses = withoutNames(this.#merged, rules, parts.now());
    this.standings = this.#judge(this.#addresses);
  }

  keyOf({ block }: Standing): string {
    return block ? formatSpan(block) : `AS${this.#scope.asn}`;
  }

  /** Updates the prefix table, starts or lengthens blocks, and gives how many it started. Blocks end by themselves. */
  carryOut(): number {
    const { config, entries, feed, prefixTable } = this.#parts;
    return feed.transact(() => {
      prefixTable.forgetScope(this.#scope.scope);
      const whole = `AS${this.#scope.asn}`;
      const isDue = (standing: Standing): boolean =>
        callsForBlock(standing, entries.get('network', whole) !== undefined, config.robots);
      let started = 0;
      for (const standing of this.standings) if (isDue(standing) && this.#block(standing)) started++;
      for (const crawler of crawlersToRefuse(this.#merged, config.robots, this.#parts.now())) {
        const witnesses = witnessesOf(this.sightings.filter(({ name }) => name === crawler.name));
        refuseCrawler(this.#parts, this.#scope, crawler, witnesses);
      }
      const ranked = this.standings
        .filter(({ tally }) => tally.badness >= LISTED_BADNESS)
        .sort((a, b) => b.tally.badness - a.tally.badness);
      for (const [rank, standing] of ranked.entries()) {
        if (rank < LISTED_IN_SCOPE || isDue(standing)) this.#list(standing);
      }
      return started;
    });
  }

  #list(standing: Standing): void {
    const { prefixTable, routing } = this.#parts;
    const { scope, asn } = this.#scope;
    const { tally, threshold } = standing;
    const key = this.keyOf(standing);
    const sample = this.sightings.find((sighting) => isInside(sighting, standing));
    prefixTable.put(scope, {
      network: key,
      asn: asn || null,
      name: (asn ? routing.describe(asn).name : routing.holderOf(key)) ?? null,
      kind: this.#kind,
      source: sample ? atlasOf(this.#parts).placeOf(sample.target).source : 'none',
      badness: tally.badness,
      threshold,
      addresses: tally.addresses,
      reasons: tally.reasons(),
    });
  }

  /** No hunter's word alone drops more than a subnet from other hosts' kernels. */
  #drops(standing: Standing, witnesses: readonly string[]): boolean {
    const { config, members, now } = this.#parts;
    if (!config.robots.drop && !(config.robots.drop_guessing && isGuessing(standing))) return false;
    if (!isWide(standing) || !members.hasSeveralHunters()) return true;
    const key = this.keyOf(standing);
    return witnesses.slice(0, 3).every((doubted) => {
      const others = this.sightings.filter(({ hunter }) => hunter !== doubted);
      const without = this.#judge(withoutNames(mergeSightings(others, config.robots.half_life), config.robots, now()));
      return without.some((other) => other.blocked && this.keyOf(other) === key);
    });
  }

  #block(standing: Standing): boolean {
    const parts = this.#parts;
    const { config, entries, feed, log, members, networkBlocks } = parts;
    const { scope, asn } = this.#scope;
    const key = this.keyOf(standing);
    const now = parts.now();
    const until = releaseTime(standing, config.robots, now);
    const current = entries.get('network', key);
    const known = networkBlocks.inForce(key, now);
    if (known?.scope === null || entries.get('allow', key) || entries.get('allow', `AS${asn}`)) return false;
    if (!current && networkBlocks.isFull()) return false;

    const inside = this.#addresses.filter((address) => isInside(address, standing));
    const offenders = new Set(inside.filter(({ counts }) => !isRegular(counts)).map(({ target }) => target));
    const witnesses = witnessesOf(this.sightings.filter(({ target }) => offenders.has(target)));
    const limited = members.limited();
    if (witnesses.every((hunter) => limited.includes(hunter))) return false;
    const drop = Boolean(current?.drop) || this.#drops(standing, witnesses);
    const before = known?.spared ?? [];
    const spared = sparedAmong(inside, before);
    // An AS is a long message, so it is sent again only for a change that matters.
    const isSame = current?.drop === drop && spared.length === before.length;
    if (isSame && until - current.until < config.robots.half_life / 4) return false;

    const prefixes = withHoles(standing.block ? [key] : atlasOf(parts).prefixesOf(asn, inside), spared);
    const reason = standing.tally.reasons().slice(0, 2).join('; ');
    const end = Math.max(until, current?.until ?? 0);
    const hunters = [...new Set([...witnesses, ...(known?.hunters ?? [])])];
    feed.put({ kind: 'network', key, until: end, prefixes, reason, drop });
    networkBlocks.put(key, { scope, asn, hunters, spared, until: end });
    if (current) return false;
    // Only the main witness pays, or a hunter could use up the allowance of others that saw a stray request.
    chargeHunters(parts, new Array<string>(standing.block ? 1 : AS_CHARGE).fill(witnesses[0] ?? ''));
    log.info(`blocked the network ${key}: ${reason}`);
    return true;
  }
}
