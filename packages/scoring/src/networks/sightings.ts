import type { Finding } from '@bad-ips/core/protocol/finding';
import { TRAIT } from '@bad-ips/core/protocol/traits';
import { counts } from '../review/case.ts';
import type { Visitor } from './judge.ts';
import { BIT, countSignals, DECLARED_ERRAND, INDEX } from './signals.ts';
import { absorb, browses, isRegular } from './visitor.ts';

/** What findings and requests add to a visitor's counts, and whom a network's block leaves out. */

/** Each hole costs up to 32 prefixes in the feed. */
const MAX_SPARED = 500;
/** Past that, a /24 is one hole if this many regulars live there for each other visitor, and for one more. */
const REGULARS_A_SUBNET = 8;

type Judged = Pick<Finding, 'kind' | 'weight' | 'traits' | 'forgeable' | 'observed'>;

/** The signal that a finding is, or 0. A site's requests speak through their own signals, and a refusal is no guess. */
export function signalOf(finding: Judged): number {
  if (!counts(finding) || finding.traits & TRAIT.web) return 0;
  if (finding.kind === 'success') return BIT.authenticated;
  return finding.kind === 'failure' && !(finding.traits & TRAIT.refusal) ? BIT.guess : 0;
}

export function countFinding(totals: number[], finding: Judged): void {
  countSignals(totals, signalOf(finding), finding.weight || 1);
}

/** The counts of a search engine or another crawler whose word is believed. */
export function asBelieved(totals: number[]): void {
  totals.fill(0)[INDEX.harmless] = 3;
}

/** A block must not keep itself alive by the pages that it leaves open. */
export function countsOnOpenPath(signals: number): boolean {
  return signals === DECLARED_ERRAND || Boolean(signals & (BIT.browsing | BIT.authenticated));
}

/** The /24s that are homes of regulars, such as a crawler's own. */
function subnetsOfRegulars(visitors: readonly Visitor[]): Map<number, string> {
  const leads = new Map<number, number>();
  for (const { subnet, counts } of visitors)
    leads.set(subnet.first, (leads.get(subnet.first) ?? 0) + (isRegular(counts) ? 1 : -REGULARS_A_SUBNET));
  const homes = visitors.filter(
    ({ subnet }) => subnet.size === 256 && (leads.get(subnet.first) ?? 0) >= REGULARS_A_SUBNET,
  );
  return new Map(homes.map(({ subnet, target }) => [subnet.first, target.replace(/\d+$/, '0/24')]));
}

/** Those that were spared before, then the regulars among these visitors. */
export function sparedAmong(visitors: readonly Visitor[], before: readonly string[]): string[] {
  if (before.length >= MAX_SPARED) return [...before];
  const regulars = visitors
    .filter((visitor) => isRegular(visitor.counts))
    .sort((a, b) => Number(browses(b.counts)) - Number(browses(a.counts)) || b.at - a.at);
  const each = new Set([...before, ...regulars.map(({ target }) => target)]);
  if (each.size <= MAX_SPARED) return [...each];
  const subnets = subnetsOfRegulars(visitors);
  const others = regulars.filter(({ subnet }) => !subnets.has(subnet.first)).map(({ target }) => target);
  return [...new Set([...before, ...subnets.values(), ...others])].slice(0, MAX_SPARED);
}

/** An address that several hunters saw is still one address. */
export function mergeSightings<Each extends Visitor>(sightings: readonly Each[], halfLife: number): Each[] {
  const merged = new Map<string, Each>();
  for (const sighting of sightings) {
    const key = sighting.name ? `${sighting.target} ${sighting.name}` : sighting.target;
    const first = merged.get(key);
    if (first) absorb(first, sighting, halfLife);
    else merged.set(key, { ...sighting, counts: [...sighting.counts] });
  }
  return [...merged.values()];
}
