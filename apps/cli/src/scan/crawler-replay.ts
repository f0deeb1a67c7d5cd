// Judges crawlers that declare a name, by a log's own clock.
import type { Config } from '@bad-ips/core/config/schema';
import { MINUTE } from '@bad-ips/core/text/duration';
import { prefixesVisitedBy } from '@bad-ips/gatherer/api/geography';
import {
  crawlersToRefuse,
  MAX_CRAWLER_PREFIXES,
  NAMES_A_NETWORK,
  NAMES_AN_ADDRESS,
} from '@bad-ips/scoring/networks/crawlers';
import { keepPace, pacerOf } from '@bad-ips/scoring/networks/pace';
import { BIT, countSignals, DECLARED_ERRAND, emptyCounts } from '@bad-ips/scoring/networks/signals';
import { advance, mostPointsFor, scoreVisitor } from '@bad-ips/scoring/networks/visitor';
import type { Member, Scope } from './scopes.ts';

type Rules = Config['robots'];

/** The address under a name, or itself once it has too many. */
export function aliasOf(visitor: Member, name: string, at: number): Member {
  visitor.aliases ??= [];
  const known = visitor.aliases.find((alias) => alias.name === name);
  if (known || visitor.aliases.length >= NAMES_AN_ADDRESS) return known ?? visitor;
  const alias = { ...visitor, name, at, counts: emptyCounts(), aliases: undefined };
  visitor.aliases.push(alias);
  visitor.scope.visitors.push(alias);
  noteName(visitor.scope, name);
  return alias;
}

function noteName(scope: Scope, name: string): void {
  scope.names ??= [];
  if (scope.names.length > NAMES_A_NETWORK || scope.names.includes(name)) return;
  if (scope.names.push(name) <= NAMES_A_NETWORK) return;
  for (const { counts } of scope.visitors) scope.ceiling += scoreVisitor(counts, true, 1).bad;
}

export function countDeclared(
  alias: Member,
  { at, signals, times }: Record<'at' | 'signals' | 'times', number>,
  rules: Rules,
): void {
  const { scope, name, target, counts } = alias;
  if (at - alias.at > MINUTE) advance(alias, at, rules.half_life);
  countSignals(counts, signals, times);
  const offends = (signals & ~DECLARED_ERRAND) !== 0;
  const mayCount = offends || !name || (scope.names?.length ?? 0) > NAMES_A_NETWORK;
  if (mayCount) scope.ceiling += times * mostPointsFor(signals);
  if (!name) return;
  const pacer = pacerOf(name, target, Boolean(signals & BIT.harmless));
  scope.paces ??= new Map();
  const known = scope.paces.get(pacer);
  const pace = known ?? { at, ahead: 0 };
  if (!known) scope.paces.set(pacer, pace);
  const hasty = keepPace(pace, at, times);
  countSignals(counts, BIT.hasty, hasty);
  scope.ceiling += hasty * mostPointsFor(BIT.hasty);
  scope.namesMisbehave ||= hasty > 0 || offends;
}

export function judgeNames(scope: Scope, rules: Rules): void {
  for (const { name, tally, offenders } of crawlersToRefuse(scope.visitors, rules, scope.at)) {
    scope.refused ??= new Map();
    const before = scope.refused.get(name);
    const badness = Math.round(tally.badness);
    const worst = before && before.badness > badness ? before : { badness, reasons: tally.reasons() };
    const visited = new Set([...(before?.prefixes ?? []), ...prefixesVisitedBy(offenders)]);
    const prefixes = [...visited].slice(0, MAX_CRAWLER_PREFIXES);
    scope.refused.set(name, { name, asn: scope.asn || null, ...worst, prefixes });
  }
}
