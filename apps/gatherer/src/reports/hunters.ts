import { DAY } from '@bad-ips/core/text/duration';
import type { WithFeed } from '../feed/feed.ts';
import { type HunterCondition, hunterConditions } from '../members/conditions.ts';
import { withDifferences } from '../members/differences.ts';
import type { State } from '../store/state.ts';
import type { HunterSummary } from './model.ts';

/** Below this many blocks a day, a comparison says nothing. */
const ENOUGH_BLOCKS = 20;

/** The median of ascending counts once `own` is taken out of them. */
function medianOfOthers(counts: readonly number[], own: number): number {
  const middle = Math.floor((counts.length - 1) / 2);
  return counts[own <= (counts[middle] ?? 0) ? middle + 1 : middle] ?? Number.POSITIVE_INFINITY;
}

/** Attackers come back or are upheld by the review; a wrong rule blocks people whom nobody else objects to. */
function isMostlyUnfounded({ figures, now }: Pick<State, 'figures' | 'now'>, hunter: string): boolean {
  return figures.shareUpheld(hunter, now() - DAY) < 0.2;
}

function warningsOf(
  parts: Pick<State, 'figures' | 'now'>,
  state: HunterCondition,
  blocks: number,
  usual: number,
): HunterSummary['warnings'] {
  const warnings: HunterSummary['warnings'] = [];
  if (state.silent) warnings.push('silent');
  if (state.rateLimited) warnings.push('rate-limited');
  warnings.push(...state.faults.map(({ kind }) => kind));
  if (state.status?.dryRun) warnings.push('dry run');
  if (blocks >= ENOUGH_BLOCKS && blocks > 3 * usual) {
    warnings.push(isMostlyUnfounded(parts, state.name) ? 'blocking everything' : 'under heavy attack');
  }
  return warnings;
}

/** Each hunter's own blocks, compared with those of the others. */
export function summariseHunters(
  parts: Pick<State, 'entries' | 'figures' | 'members' | 'now'> & WithFeed,
): HunterSummary[] {
  const { figures, now } = parts;
  const inForce = new Map<string, HunterSummary['services']>();
  for (const { hunter, name, count } of figures.servicesByHunter())
    inForce.set(hunter, [...(inForce.get(hunter) ?? []), { name, count }]);
  const lastDay = figures.startedByHunter(now() - DAY);
  const days = new Map(lastDay.map((row) => [row.hunter, row]));
  const states = withDifferences(parts, hunterConditions(parts));
  const counts = states.map(({ name }) => days.get(name)?.count ?? 0).sort((a, b) => a - b);
  return states.map((state) => {
    const services = inForce.get(state.name) ?? [];
    const day = days.get(state.name);
    const blocks = day?.count ?? 0;
    return {
      ...state,
      blocked: services.reduce((sum, { count }) => sum + count, 0),
      services,
      lastDay: blocks,
      latest: day ? { target: day.target, service: day.service, at: day.at } : null,
      warnings: warningsOf(parts, state, blocks, medianOfOthers(counts, blocks)),
    };
  });
}
