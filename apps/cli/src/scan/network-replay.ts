import type { Config } from '@bad-ips/core/config/schema';
import { isShared, targetOf } from '@bad-ips/core/net/address';
import type { Finding } from '@bad-ips/core/protocol/finding';
import { HOUR, MINUTE } from '@bad-ips/core/text/duration';
import { configuredAllowed } from '@bad-ips/core/trust/allow-list';
import { PUBLISHED_RANGES } from '@bad-ips/core/trust/published-ranges';
import { formatSpan, type Geography, withHoles } from '@bad-ips/gatherer/api/geography';
import { withoutNames } from '@bad-ips/scoring/networks/crawlers';
import { ENGINES } from '@bad-ips/scoring/networks/engines';
import {
  callsForBlock,
  isInside,
  isJudgedTogether,
  judge,
  type Network,
  releaseTime,
} from '@bad-ips/scoring/networks/judge';
import { PACE_MEMORY } from '@bad-ips/scoring/networks/pace';
import { asBelieved, countFinding, signalOf, sparedAmong } from '@bad-ips/scoring/networks/sightings';
import { BIT, countSignals, emptyCounts } from '@bad-ips/scoring/networks/signals';
import {
  advance,
  browses,
  decay,
  fetchesPages,
  HALF_LIVES_KEPT,
  isRegular,
  mostPointsFor,
  type Site,
  siteFrom,
} from '@bad-ips/scoring/networks/visitor';
import { aliasOf, countDeclared, judgeNames } from './crawler-replay.ts';
import type { Member, ReplayedCrawler, Scope } from './scopes.ts';

/** Networks that were never blocked are listed from this share of their threshold. */
const NOTABLE = 0.2;
const FEW_VISITORS = 500;
/** How many forgotten regulars are remembered by their address: in each AS, and in all. */
const MOST_ABSENT = { as: 5000, all: 50_000 };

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
  /** The search engine that the request claimed to be, or the name that it declared. */
  claim?: string;
  /** How many such requests it stands for. Unset: one. */
  times?: number;
}

export interface NetworkReplay {
  observe(sighting: Sighting): void;
  results(): ReplayedNetwork[];
  crawlers(): ReplayedCrawler[];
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
  /** Forgotten regulars that met no block, by AS. */
  const absent = new Map<number, string[]>();
  let absentInAll = 0;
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
    const kept: Member[] = [];
    for (const visitor of scope.visitors) {
      if (visitor.name) continue;
      if (keeps(visitor)) {
        visitor.aliases &&= visitor.aliases.filter(keeps);
        kept.push(visitor);
        if (visitor.aliases) kept.push(...visitor.aliases);
      } else {
        visitors.delete(visitor.target);
        noteAbsent(visitor);
      }
    }
    scope.visitors = kept;
    if (scope.paces)
      for (const [pacer, { at }] of scope.paces) if (scope.at - at > PACE_MEMORY) scope.paces.delete(pacer);
  }

  /** No block refused it, so none is reported to hold it. */
  function noteAbsent(visitor: Member): void {
    const { scope, target, metBlock, aliases } = visitor;
    if (metBlock || absentInAll >= MOST_ABSENT.all) return;
    const [{ counts } = visitor] = aliases ? withoutNames([visitor, ...aliases], rules, visitor.at) : [];
    if (!isRegular(counts)) return;
    const known = absent.get(scope.asn) ?? [];
    if (known.length >= MOST_ABSENT.as) return;
    if (known.push(target) === 1) absent.set(scope.asn, known);
    absentInAll++;
  }

  function settle(scope: Scope): void {
    const { news, at } = scope;
    scope.news = 0;
    scope.judgedAt = at;
    scope.judgedSize = scope.visitors.length;
    if (news === 0) return;
    if (scope.namesMisbehave && scope.ceiling >= rules.threshold) judgeNames(scope, rules);
    if (scope.judgedSize < rules.min_addresses) return;
    if (!scope.peaks && scope.ceiling < networkOf(scope.asn).threshold * NOTABLE) return;
    keepOnly(scope, (visitor) => visitor.at > at - HALF_LIVES_KEPT * rules.half_life);
    if (scope.visitors.length < rules.min_addresses) return;
    const addresses = withoutNames(scope.visitors, rules, at);
    for (const standing of judge(networkOf(scope.asn), addresses, currentSite, rules, at)) {
      const { block, tally, threshold } = standing;
      const blocked = callsForBlock(standing, scope.peaks?.get('')?.spared !== undefined, rules);
      if (!blocked && (tally.badness < threshold * NOTABLE || tally.addresses < 2)) continue;
      const key = block ? formatSpan(block) : '';
      scope.peaks ??= new Map();
      const peak = scope.peaks.get(key) ?? { block, tally };
      scope.peaks.set(key, peak);
      if (tally.badness >= peak.tally.badness) peak.tally = tally;
      if (blocked) peak.spared ??= [];
      if (standing.blocked) scope.blockedUntil = Math.max(scope.blockedUntil, releaseTime(standing, rules, at));
    }
    if (at > scope.blockedUntil) return;
    for (const peak of scope.peaks?.values() ?? []) {
      peak.spared &&= sparedAmong(
        addresses.filter((visitor) => isInside(visitor, peak)),
        peak.spared,
      );
    }
  }

  function forget(keeps: (visitor: Member) => boolean): void {
    for (const [id, scope] of scopes) {
      settle(scope);
      keepOnly(scope, keeps);
      if (scope.visitors.length === 0 && !scope.peaks && !scope.refused) scopes.delete(id);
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
      blockedUntil: 0,
      paces: undefined,
      names: undefined,
      namesMisbehave: false,
      refused: undefined,
    };
    const visitor = {
      target,
      name: '',
      prefix,
      subnet,
      at,
      counts: emptyCounts(),
      scope,
      metBlock: false,
      aliases: undefined,
    };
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
    if (at < scope.blockedUntil) visitor.metBlock = true;

    if (claim && signals & BIT.robotPage) countDeclared(aliasOf(visitor, claim, at), { at, signals, times }, rules);
    else {
      if (claim && ENGINES.some(({ name, asns }) => name === claim && asns.includes(scope.asn))) asBelieved(counts);
      else if (sighting.signals) countSignals(counts, signals, times);
      else countFinding(counts, sighting);
      scope.ceiling += (sighting.signals ? times : weight) * mostPointsFor(signals);
    }
    scope.news += times;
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
      if (!scope.peaks) return [];
      const unhurt = withoutNames(scope.visitors, rules, scope.at)
        .filter(({ target, counts }) => !visitors.get(target)?.metBlock && isRegular(counts))
        .map(({ target }) => target);
      const leftOut = [...(absent.get(asn) ?? []), ...unhurt, ...neverBlocked];
      return [...scope.peaks.values()].flatMap(({ block, tally, spared }) => {
        if (block ? wholeIsBlocked : !spared) return [];
        const covered = block ? [formatSpan(block)] : atlas.prefixesOf(asn, scope.visitors);
        const row = { asn: asn || null, badness: Math.round(tally.badness), blocked: Boolean(spared) };
        const reasons = tally.reasons();
        const prefixes = spared ? withHoles(covered, [...spared, ...leftOut]) : covered;
        return prefixes.map((prefix) => ({ prefix, ...row, reasons }));
      });
    });
    return rows.sort((a, b) => Number(b.blocked) - Number(a.blocked) || b.badness - a.badness);
  }

  function crawlers(): ReplayedCrawler[] {
    const rows = [...scopes.values()].flatMap((scope) => {
      settle(scope);
      return [...(scope.refused?.values() ?? [])];
    });
    return rows.sort((a, b) => b.badness - a.badness);
  }

  return { observe, results, crawlers };
}
