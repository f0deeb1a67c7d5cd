import type { Finding } from '@bad-ips/core/protocol/finding';
import { TRAIT } from '@bad-ips/core/protocol/traits';
import { counts } from '../review/case.ts';
import type { Visitor } from './judge.ts';
import { BIT, countSignals, INDEX } from './signals.ts';
import { absorb, browses, isRegular } from './visitor.ts';

/** What findings and requests add to a visitor's counts, and whom a network's block leaves out. */

/** Each hole costs up to 32 prefixes in the feed. */
export const MAX_SPARED = 50;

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

/** The counts of a search engine whose claim is believed. */
export function asBelieved(totals: number[]): void {
  totals.fill(0)[INDEX.harmless] = 3;
}

/** A block must not keep itself alive by the pages that it leaves open. */
export function countsOnOpenPath(signals: number): boolean {
  return Boolean(signals & (BIT.browsing | BIT.authenticated));
}

/** Those that were spared before, then the regulars among these visitors. */
export function sparedAmong(visitors: readonly Visitor[], before: readonly string[]): string[] {
  if (before.length >= MAX_SPARED) return [...before];
  const regulars = visitors
    .filter((visitor) => isRegular(visitor.counts))
    .sort((a, b) => Number(browses(b.counts)) - Number(browses(a.counts)) || b.at - a.at);
  return [...new Set([...before, ...regulars.map(({ target }) => target)])].slice(0, MAX_SPARED);
}

/** An address that several hunters saw is still one address. */
export function mergeSightings<Each extends Visitor>(sightings: readonly Each[], halfLife: number): Each[] {
  const merged = new Map<string, Each>();
  for (const sighting of sightings) {
    const first = merged.get(sighting.target);
    if (first) absorb(first, sighting, halfLife);
    else merged.set(sighting.target, { ...sighting, counts: [...sighting.counts] });
  }
  return [...merged.values()];
}
