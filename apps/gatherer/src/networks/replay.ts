import { targetOf } from '@bad-ips/core/address/address';
import { configuredAllowed } from '@bad-ips/core/address/allow-list';
import { PUBLISHED_RANGES } from '@bad-ips/core/address/published-ranges';
import { readRobotsTxts } from '@bad-ips/core/config/robots-txt';
import type { Config } from '@bad-ips/core/config/schema';
import type { Finding } from '@bad-ips/core/evidence/finding';
import { MINUTE } from '@bad-ips/core/text/duration';
import { engineClaimedBy } from '@bad-ips/scoring/badness/engines';
import { isGuessing, isJudgedTogether, judge, type Network, type Visitor } from '@bad-ips/scoring/badness/judge';
import { createRequestScorer } from '@bad-ips/scoring/badness/request';
import { BIT, countSignals, emptyCounts, INDEX } from '@bad-ips/scoring/badness/signals';
import type { Tally } from '@bad-ips/scoring/badness/tally';
import { advance, browses, fetchesPages, type Site, siteFrom } from '@bad-ips/scoring/badness/visitor';
import { formatSpan, type Span } from '../routing/route-key.ts';
import { openRouting } from '../routing/routing.ts';
import { Atlas, regularsAmong, withHoles } from './atlas.ts';

/** Networks that were never blocked are listed from this share of their threshold. */
const NOTABLE = 0.2;

export interface ReplayedNetwork {
  prefix: string;
  asn: number | null;
  /** The highest that it reached. */
  badness: number;
  blocked: boolean;
  reasons: string[];
}

export interface NetworkReplay {
  observe(finding: Finding, at: number): void;
  results(): ReplayedNetwork[];
}

/** The worst that an AS or a block inside it got. */
interface Peak {
  block?: Span;
  tally: Tally;
  /** Set once it is blocked: the regulars at that time. */
  spared?: string[];
  guessing: boolean;
}

interface Scope {
  network: Network;
  visitors: (Visitor & { scope: Scope })[];
  at: number;
  /** Lines since the last judgement, and the time and size at it. */
  news: number;
  judgedAt: number;
  judgedSize: number;
  peaks?: Map<string, Peak>;
}

/** Judges networks by a log's own clock, as the gatherer would, in memory alone. */
export function createNetworkReplay(config: Config): NetworkReplay {
  const rules = config.robots;
  const scoreRequest = createRequestScorer(rules, readRobotsTxts(config));
  const atlas = new Atlas(config, openRouting(config));
  const networks = new Map<number, Network>();
  const scopes = new Map<number, Scope>();
  const visitors = new Map<string, Scope['visitors'][number]>();
  let site: Site = 'unknown';
  let siteSize = 0;

  function currentSite(): Site {
    if (visitors.size <= siteSize * 1.5) return site;
    siteSize = visitors.size;
    const shares = [...scopes.values()].flatMap((scope) => {
      const readers = scope.visitors.filter(({ counts }) => fetchesPages(counts));
      return readers.length ? readers.filter(({ counts }) => browses(counts)).length / readers.length : [];
    });
    site = siteFrom(shares);
    return site;
  }

  function settle(scope: Scope): void {
    const { news, network, at } = scope;
    scope.news = 0;
    scope.judgedAt = at;
    scope.judgedSize = scope.visitors.length;
    if (news === 0 || scope.judgedSize < rules.min_addresses) return;
    for (const standing of judge(network, scope.visitors, currentSite, rules, at)) {
      const { block, tally, threshold, blocked } = standing;
      if (!blocked && (tally.badness < threshold * NOTABLE || tally.addresses < 2)) continue;
      const key = block ? formatSpan(block) : '';
      scope.peaks ??= new Map();
      const peak = scope.peaks.get(key) ?? { block, tally, guessing: false };
      scope.peaks.set(key, peak);
      if (tally.badness >= peak.tally.badness) Object.assign(peak, { tally, guessing: isGuessing(standing) });
      if (blocked) peak.spared ??= regularsAmong(scope.visitors);
    }
  }

  /** Keeps memory bounded by forgetting the half of the visitors that came first. */
  function forgetOldest(): void {
    for (const scope of scopes.values()) settle(scope);
    for (const target of [...visitors.keys()].slice(0, visitors.size / 2)) visitors.delete(target);
    for (const [id, scope] of scopes) {
      scope.visitors = scope.visitors.filter(({ target }) => visitors.has(target));
      if (scope.visitors.length === 0 && !scope.peaks) scopes.delete(id);
    }
    siteSize = 0;
  }

  function admit(seen: string, at: number): Scope['visitors'][number] {
    if (visitors.size >= rules.max_visitors) forgetOldest();
    // A copy, since a slice of a line would keep the whole chunk of the log alive.
    const target = ` ${seen}`.trimStart();
    const { asn, prefix, subnet } = atlas.placeOf(target);
    const network = networks.get(asn) ?? atlas.networkOf(asn);
    networks.set(asn, network);
    const id = isJudgedTogether(network) ? -asn : prefix.first;
    const scope = scopes.get(id) ?? { network, visitors: [], at, news: 0, judgedAt: at, judgedSize: 0 };
    const visitor = { target, prefix, subnet, at, counts: emptyCounts(), scope };
    scopes.set(id, scope);
    scope.visitors.push(visitor);
    visitors.set(target, visitor);
    return visitor;
  }

  function observe({ ip, kind, weight, request, forgeable, observed }: Finding, at: number): void {
    if (!request && (forgeable || observed || (weight === 0 && kind !== 'success'))) return;
    const target = targetOf(ip);
    const visitor = visitors.get(target) ?? admit(target, at);
    const { scope, counts } = visitor;
    if (Math.abs(at - scope.judgedAt) > rules.half_life / 8) {
      settle(scope);
      scope.judgedAt = at;
    }
    if (at - visitor.at > MINUTE) advance(visitor, at, rules.half_life);
    scope.at = at;

    if (request) {
      const signals = scoreRequest(request);
      const believed = signals & BIT.fakeEngine && engineClaimedBy(request.agent)?.asns.includes(scope.network.asn);
      countSignals(counts, believed ? BIT.harmless : signals);
    } else if (kind === 'success') countSignals(counts, BIT.authenticated);
    else counts[INDEX.guess] = (counts[INDEX.guess] ?? 0) + weight;

    // Judging costs time for each visitor, so it is done only as often as the scope changes much.
    const size = scope.visitors.length;
    if (++scope.news > size * 50 || size > scope.judgedSize * 2) settle(scope);
  }

  function results(): ReplayedNetwork[] {
    const neverBlocked = [
      ...PUBLISHED_RANGES.flatMap(({ prefixes }) => prefixes),
      ...configuredAllowed(config).map(({ target }) => target),
    ];
    const rows = [...scopes.values()].flatMap((scope) => {
      settle(scope);
      const { asn } = scope.network;
      const wholeIsBlocked = scope.peaks?.get('')?.spared !== undefined;
      return [...(scope.peaks?.values() ?? [])].flatMap(({ block, tally, spared, guessing }) => {
        if (block ? wholeIsBlocked && !guessing : !spared) return [];
        const covered = block ? [formatSpan(block)] : atlas.prefixesOf(asn, scope.visitors);
        const row = { asn: asn || null, badness: Math.round(tally.badness), blocked: Boolean(spared) };
        const reasons = tally.reasons();
        const prefixes = spared ? withHoles(covered, [...spared, ...neverBlocked]) : covered;
        return prefixes.map((prefix) => ({ prefix, ...row, reasons }));
      });
    });
    return rows.sort((a, b) => Number(b.blocked) - Number(a.blocked) || b.badness - a.badness);
  }

  return { observe, results };
}
