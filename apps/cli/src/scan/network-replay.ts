import type { Config } from '@bad-ips/core/config/schema';
import { isShared, targetOf } from '@bad-ips/core/net/address';
import type { Finding } from '@bad-ips/core/protocol/finding';
import { HOUR, MINUTE } from '@bad-ips/core/text/duration';
import { configuredAllowed } from '@bad-ips/core/trust/allow-list';
import { PUBLISHED_RANGES } from '@bad-ips/core/trust/published-ranges';
import { formatSpan, type Geography, type Span, withHoles } from '@bad-ips/gatherer/api/geography';
import { ENGINES } from '@bad-ips/scoring/networks/engines';
import {
  callsForBlock,
  isInside,
  isJudgedTogether,
  judge,
  type Network,
  type Visitor,
} from '@bad-ips/scoring/networks/judge';
import { asBelieved, countFinding, signalOf, sparedAmong } from '@bad-ips/scoring/networks/sightings';
import { countSignals, emptyCounts } from '@bad-ips/scoring/networks/signals';
import type { Tally } from '@bad-ips/scoring/networks/tally';
import {
  advance,
  browses,
  decay,
  fetchesPages,
  HALF_LIVES_KEPT,
  mostPointsFor,
  type Site,
  siteFrom,
} from '@bad-ips/scoring/networks/visitor';

/** Networks that were never blocked are listed from this share of their threshold. */
const NOTABLE = 0.2;
const FEW_VISITORS = 500;

export interface ReplayedNetwork {
  prefix: string;
  asn: number | null;
  /** The highest that it reached. */
  badness: number;
  blocked: boolean;
  reasons: string[];
}

interface Sighting extends Pick<Finding, 'ip' | 'kind' | 'weight' | 'traits' | 'forgeable' | 'observed'> {
  at: number;
  /** 0 unless it is a web request. */
  signals: number;
  /** The search engine that the request claimed to be. */
  claim?: string;
  /** How many such requests it stands for. Unset: one. */
  times?: number;
}

export interface NetworkReplay {
  observe(sighting: Sighting): void;
  results(): ReplayedNetwork[];
}

/** The worst that an AS or a block inside it got. */
interface Peak {
  block?: Span;
  tally: Tally;
  /** Set once it is blocked: its regulars, at that time and later in the log. */
  spared?: string[];
}

interface Member extends Visitor {
  scope: Scope;
}

interface Scope {
  asn: number;
  visitors: Member[];
  at: number;
  /** Lines since the last judgement, and the time and size at it. */
  news: number;
  judgedAt: number;
  judgedSize: number;
  /** No less than its badness. Most scopes stay far below their threshold, and need no judging. */
  ceiling: number;
  fadedAt: number;
  peaks: Map<string, Peak> | undefined;
}

/** Judges networks by a log's own clock, as the gatherer would, in memory alone. */
export function createNetworkReplay(config: Config, { atlas, asScores }: Geography): NetworkReplay {
  const rules = config.robots;
  const networks = new Map<number, Network>();
  const scopes = new Map<number, Scope>();
  const visitors = new Map<string, Member>();
  /** The number of visitors at which to look for decayed ones. */
  let tidyAt = FEW_VISITORS;
  let site: Site = 'unknown';
  let admitted = 0;
  let siteDue = 0;
  let latest: Member | undefined;

  function networkOf(asn: number): Network {
    const network = networks.get(asn) ?? atlas.networkOf(asn, asScores.suspicion(asn));
    networks.set(asn, network);
    return network;
  }

  function currentSite(): Site {
    if (admitted <= siteDue) return site;
    siteDue = admitted + scopes.size / 2 + visitors.size / 2;
    const shares = [...scopes.values()].flatMap((scope) => {
      const readers = scope.visitors.filter(({ counts }) => fetchesPages(counts));
      return readers.length ? readers.filter(({ counts }) => browses(counts)).length / readers.length : [];
    });
    site = siteFrom(shares);
    return site;
  }

  function keepOnly(scope: Scope, keeps: (visitor: Member) => boolean): void {
    if (scope.visitors.every(keeps)) return;
    latest = undefined;
    for (const visitor of scope.visitors) if (!keeps(visitor)) visitors.delete(visitor.target);
    scope.visitors = scope.visitors.filter(keeps);
  }

  function settle(scope: Scope): void {
    const { news, at } = scope;
    scope.news = 0;
    scope.judgedAt = at;
    scope.judgedSize = scope.visitors.length;
    if (news === 0 || scope.judgedSize < rules.min_addresses) return;
    if (!scope.peaks && scope.ceiling < networkOf(scope.asn).threshold * NOTABLE) return;
    keepOnly(scope, (visitor) => visitor.at > at - HALF_LIVES_KEPT * rules.half_life);
    if (scope.visitors.length < rules.min_addresses) return;
    for (const standing of judge(networkOf(scope.asn), scope.visitors, currentSite, rules, at)) {
      const { block, tally, threshold } = standing;
      const blocked = callsForBlock(standing, scope.peaks?.get('')?.spared !== undefined, rules);
      if (!blocked && (tally.badness < threshold * NOTABLE || tally.addresses < 2)) continue;
      const key = block ? formatSpan(block) : '';
      scope.peaks ??= new Map();
      const peak = scope.peaks.get(key) ?? { block, tally };
      scope.peaks.set(key, peak);
      if (tally.badness >= peak.tally.badness) peak.tally = tally;
      if (blocked) peak.spared ??= [];
    }
    for (const peak of scope.peaks?.values() ?? []) {
      peak.spared &&= sparedAmong(
        scope.visitors.filter((visitor) => isInside(visitor, peak)),
        peak.spared,
      );
    }
  }

  function forget(keeps: (visitor: Member) => boolean): void {
    for (const [id, scope] of scopes) {
      settle(scope);
      keepOnly(scope, keeps);
      if (scope.visitors.length === 0 && !scope.peaks) scopes.delete(id);
    }
  }

  /** Keeps memory small: visitors go once their counts have decayed, and the older half goes if they are too many. */
  function makeRoom(at: number): void {
    if (visitors.size >= tidyAt) {
      forget((visitor) => visitor.at > at - HALF_LIVES_KEPT * rules.half_life);
      tidyAt = FEW_VISITORS + 2 * visitors.size;
    }
    if (visitors.size < rules.max_visitors) return;
    const oldest = new Set([...visitors.values()].slice(0, visitors.size / 2));
    forget((visitor) => !oldest.has(visitor));
  }

  function admit(target: string, at: number): Member {
    makeRoom(at);
    const { asn, prefix, subnet } = atlas.placeOf(target);
    const id = isJudgedTogether(networkOf(asn)) ? -asn : prefix.first;
    const scope = scopes.get(id) ?? {
      asn,
      visitors: [],
      at,
      news: 0,
      judgedAt: at,
      judgedSize: 0,
      ceiling: 0,
      fadedAt: at,
      peaks: undefined,
    };
    const visitor = { target, prefix, subnet, at, counts: emptyCounts(), scope };
    scopes.set(id, scope);
    scope.visitors.push(visitor);
    visitors.set(target, visitor);
    admitted++;
    return visitor;
  }

  function visitorAt(ip: string, at: number): Member {
    if (latest?.target === ip) return latest;
    const target = targetOf(ip);
    latest = visitors.get(target) ?? admit(target, at);
    return latest;
  }

  function observe(sighting: Sighting): void {
    const { at, ip, weight, claim, times = 1 } = sighting;
    const signals = sighting.signals || signalOf(sighting);
    if (!signals || isShared(ip)) return;
    const visitor = visitorAt(ip, at);
    const { scope, counts } = visitor;
    if (at - visitor.at > MINUTE) advance(visitor, at, rules.half_life);
    // Judging costs time for each visitor, so it waits until much has changed, or much time has passed.
    const size = scope.visitors.length;
    const waited = Math.abs(at - scope.judgedAt) / rules.half_life;
    if (waited > 1 || (waited > 1 / 8 && scope.news * 8 > size)) {
      settle(scope);
      scope.judgedAt = at;
    }
    if (at - scope.fadedAt > HOUR) {
      // An hour short, since its latest points may be that much younger.
      scope.ceiling *= decay(at - scope.fadedAt - HOUR, rules.half_life);
      scope.fadedAt = at;
    }
    scope.at = at;

    if (claim && ENGINES.some(({ name, asns }) => name === claim && asns.includes(scope.asn))) asBelieved(counts);
    else if (sighting.signals) countSignals(counts, signals, times);
    else countFinding(counts, sighting);
    scope.news += times;
    scope.ceiling += (sighting.signals ? times : weight) * mostPointsFor(signals);
    if (scope.news > size * 50 || size > scope.judgedSize * 2) settle(scope);
  }

  function results(): ReplayedNetwork[] {
    const neverBlocked = [
      ...PUBLISHED_RANGES.flatMap(({ prefixes }) => prefixes),
      ...configuredAllowed(config).map(({ target }) => target),
    ];
    const rows = [...scopes.values()].flatMap((scope) => {
      settle(scope);
      const { asn } = scope;
      const wholeIsBlocked = scope.peaks?.get('')?.spared !== undefined;
      return [...(scope.peaks?.values() ?? [])].flatMap(({ block, tally, spared }) => {
        if (block ? wholeIsBlocked : !spared) return [];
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
