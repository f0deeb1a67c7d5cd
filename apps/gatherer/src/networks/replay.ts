import { isShared, targetOf } from '@bad-ips/core/address/address';
import { configuredAllowed } from '@bad-ips/core/address/allow-list';
import { PUBLISHED_RANGES } from '@bad-ips/core/address/published-ranges';
import type { Config } from '@bad-ips/core/config/schema';
import type { Finding } from '@bad-ips/core/evidence/finding';
import { HOUR, MINUTE } from '@bad-ips/core/text/duration';
import { ENGINES } from '@bad-ips/scoring/badness/engines';
import { GUESSING_SUBNETS, isJudgedTogether, judge, type Network, type Visitor } from '@bad-ips/scoring/badness/judge';
import { BIT, countSignals, emptyCounts, INDEX } from '@bad-ips/scoring/badness/signals';
import type { Tally } from '@bad-ips/scoring/badness/tally';
import {
  advance,
  browses,
  decay,
  fetchesPages,
  HALF_LIVES_KEPT,
  mostPointsFor,
  type Site,
  siteFrom,
} from '@bad-ips/scoring/badness/visitor';
import { Networks } from '../review/asn/networks.ts';
import { formatSpan, type Span } from '../routing/route-key.ts';
import { openRouting } from '../routing/routing.ts';
import { Atlas, MAX_SPARED, regularsAmong, withHoles } from './atlas.ts';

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

interface Sighting extends Pick<Finding, 'ip' | 'kind' | 'weight' | 'forgeable' | 'observed'> {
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

/** Web visitors and logins are kept apart, so that a busy ssh log never has a whole AS judged. */
interface Population {
  scopes: Map<number, Scope>;
  visitors: Map<string, Member>;
  /** The number of visitors at which to look for decayed ones. */
  tidyAt: number;
}

interface Scope {
  asn: number;
  population: Population;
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
export function createNetworkReplay(config: Config): NetworkReplay {
  const rules = config.robots;
  const routing = openRouting(config);
  const atlas = new Atlas(config, routing);
  const engines = new Networks({ config, routing });
  const networks = new Map<number, Network>();
  const web: Population = { scopes: new Map(), visitors: new Map(), tidyAt: FEW_VISITORS };
  const logins: Population = { scopes: new Map(), visitors: new Map(), tidyAt: FEW_VISITORS };
  let site: Site = 'unknown';
  let admitted = 0;
  let siteDue = 0;
  let latest: Member | undefined;

  function networkOf(asn: number): Network {
    const network = networks.get(asn) ?? atlas.networkOf(asn, engines.suspicion(asn));
    networks.set(asn, network);
    return network;
  }

  function currentSite(): Site {
    if (admitted <= siteDue) return site;
    siteDue = admitted + web.scopes.size / 2 + web.visitors.size / 2;
    const shares = [...web.scopes.values()].flatMap((scope) => {
      const readers = scope.visitors.filter(({ counts }) => fetchesPages(counts));
      return readers.length ? readers.filter(({ counts }) => browses(counts)).length / readers.length : [];
    });
    site = siteFrom(shares);
    return site;
  }

  function keepOnly(scope: Scope, keeps: (visitor: Member) => boolean): void {
    if (scope.visitors.every(keeps)) return;
    latest = undefined;
    for (const visitor of scope.visitors) if (!keeps(visitor)) scope.population.visitors.delete(visitor.target);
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
      const { block, tally, threshold, blocked } = standing;
      if (!blocked && (tally.badness < threshold * NOTABLE || tally.addresses < 2)) continue;
      const key = block ? formatSpan(block) : '';
      scope.peaks ??= new Map();
      const peak = scope.peaks.get(key) ?? { block, tally };
      scope.peaks.set(key, peak);
      if (tally.badness >= peak.tally.badness) peak.tally = tally;
      if (blocked) peak.spared ??= [];
    }
    let regulars: string[] | undefined;
    for (const peak of scope.peaks?.values() ?? []) {
      if (!peak.spared || peak.spared.length === MAX_SPARED) continue;
      regulars ??= regularsAmong(scope.visitors);
      peak.spared = [...new Set([...peak.spared, ...regulars])].slice(0, MAX_SPARED);
    }
  }

  function forget({ scopes }: Population, keeps: (visitor: Member) => boolean): void {
    for (const [id, scope] of scopes) {
      settle(scope);
      keepOnly(scope, keeps);
      if (scope.visitors.length === 0 && !scope.peaks) scopes.delete(id);
    }
  }

  /** Keeps memory small: visitors go once their counts have decayed, and the older half goes if they are too many. */
  function makeRoom(population: Population, at: number): void {
    const { visitors } = population;
    if (visitors.size >= population.tidyAt) {
      forget(population, (visitor) => visitor.at > at - HALF_LIVES_KEPT * rules.half_life);
      population.tidyAt = FEW_VISITORS + 2 * visitors.size;
    }
    if (visitors.size < rules.max_visitors) return;
    const oldest = new Set([...visitors.values()].slice(0, visitors.size / 2));
    forget(population, (visitor) => !oldest.has(visitor));
  }

  function admit(population: Population, target: string, at: number): Member {
    const { scopes, visitors } = population;
    makeRoom(population, at);
    const { asn, prefix, subnet } = atlas.placeOf(target);
    const guessedIn = prefix.size <= subnet.size * GUESSING_SUBNETS ? prefix : subnet;
    const id = population === logins ? guessedIn.first : isJudgedTogether(networkOf(asn)) ? -asn : prefix.first;
    const scope = scopes.get(id) ?? {
      asn,
      population,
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
    if (population === web) admitted++;
    return visitor;
  }

  function visitorAt(population: Population, ip: string, at: number): Member {
    if (latest?.target === ip && latest.scope.population === population) return latest;
    const target = targetOf(ip);
    latest = population.visitors.get(target) ?? admit(population, target, at);
    return latest;
  }

  function observe({ at, ip, kind, weight, signals, claim, times = 1, forgeable, observed }: Sighting): void {
    if (!signals && (forgeable || observed || (weight === 0 && kind !== 'success'))) return;
    if (isShared(ip)) return;
    const visitor = visitorAt(signals ? web : logins, ip, at);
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

    if (signals) {
      const believed = claim && ENGINES.some(({ name, asns }) => name === claim && asns.includes(scope.asn));
      countSignals(counts, believed ? BIT.harmless : signals, times);
    } else if (kind === 'success') countSignals(counts, BIT.authenticated);
    else counts[INDEX.guess] = (counts[INDEX.guess] ?? 0) + weight;
    scope.news += times;
    scope.ceiling += signals ? times * mostPointsFor(signals) : weight * mostPointsFor(BIT.guess);
    if (scope.news > size * 50 || size > scope.judgedSize * 2) settle(scope);
  }

  function results(): ReplayedNetwork[] {
    const neverBlocked = [
      ...PUBLISHED_RANGES.flatMap(({ prefixes }) => prefixes),
      ...configuredAllowed(config).map(({ target }) => target),
    ];
    const rows = [...web.scopes.values(), ...logins.scopes.values()].flatMap((scope) => {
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
