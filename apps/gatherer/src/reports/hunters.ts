import { sql } from '@bad-ips/core/platform/database';
import { DAY } from '@bad-ips/core/text/duration';
import { type HunterCondition, hunterConditions } from '../members/conditions.ts';
import type { Gatherer } from '../gatherer.ts';
import type { Count, HunterSummary } from './model.ts';

/** Below this many blocks a day, a comparison says nothing. */
const ENOUGH_BLOCKS = 20;

function median(values: number[]): number {
  return values.sort((a, b) => a - b)[Math.floor(values.length / 2)] ?? 0;
}

/** Attackers come back or are upheld by the review; a wrong rule blocks people whom nobody else objects to. */
function isMostlyUnfounded({ db, now }: Gatherer, hunter: string): boolean {
  const upheld = sql<{ share: number }>(
    db,
    `SELECT avg(EXISTS (SELECT 1 FROM fleet_blocks WHERE target = own.target AND until > own.started_at
                          AND ended_by IS NULL)) AS share
     FROM (SELECT target, started_at FROM local_blocks WHERE started_at > ? AND hunter = ?
           ORDER BY started_at DESC LIMIT 500) AS own`,
  ).get(now() - DAY, hunter);
  return (upheld?.share ?? 1) < 0.2;
}

function warningsOf(
  gatherer: Gatherer,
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
    warnings.push(isMostlyUnfounded(gatherer, state.name) ? 'blocking everything' : 'under heavy attack');
  }
  return warnings;
}

/** Each hunter's own blocks, compared with those of the others. */
export function summariseHunters(gatherer: Gatherer): HunterSummary[] {
  const { db, now } = gatherer;
  const inForce = sql<Count & { hunter: string }>(
    db,
    `SELECT hunter, service AS name, count(*) AS count FROM local_blocks INDEXED BY local_blocks_by_end
     WHERE until > ? GROUP BY hunter, service ORDER BY count DESC, name`,
  ).all(now());
  const lastDay = sql<{ hunter: string; count: number; target: string; service: string; at: number }>(
    db,
    `SELECT hunter, count(*) AS count, max(started_at) AS at, target, service
     FROM local_blocks INDEXED BY local_blocks_by_start WHERE started_at > ? GROUP BY hunter`,
  ).all(now() - DAY);
  const days = new Map(lastDay.map((row) => [row.hunter, row]));
  const states = hunterConditions(gatherer);
  return states.map((state) => {
    const services = inForce.filter(({ hunter }) => hunter === state.name).map(({ name, count }) => ({ name, count }));
    const day = days.get(state.name);
    const others = states.filter((other) => other !== state).map(({ name }) => days.get(name)?.count ?? 0);
    return {
      ...state,
      blocked: services.reduce((sum, { count }) => sum + count, 0),
      services,
      lastDay: day?.count ?? 0,
      latest: day ? { target: day.target, service: day.service, at: day.at } : null,
      warnings: warningsOf(gatherer, state, day?.count ?? 0, others.length ? median(others) : Infinity),
    };
  });
}
