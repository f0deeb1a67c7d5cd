import { isHostTarget, isWithin } from '@bad-ips/core/net/target';
import { sql } from '@bad-ips/core/platform/database';
import { ownLists } from '../members/conditions.ts';
import type { Gatherer } from '../gatherer.ts';
import { type EndedBy, endFleetBlock } from './fleet-blocks.ts';

function activeInside({ db, now }: Gatherer, table: 'fleet_blocks' | 'local_blocks', target: string): string[] {
  const select = `SELECT DISTINCT target FROM ${table} WHERE until > ?`;
  const rows =
    isHostTarget(target) || !target.includes('/')
      ? sql<{ target: string }>(db, `${select} AND target = ?`).all(now(), target)
      : sql<{ target: string }>(db, select).all(now());
  return rows.map((row) => row.target).filter((each) => isWithin(target, each));
}

/** Ends every block inside `target`, the fleet's and the hunters' own, and gives their targets. */
export function liftBlocks(gatherer: Gatherer, target: string, at: number, endedBy: EndedBy): string[] {
  const { db, feed, config, now } = gatherer;
  const fleet = activeInside(gatherer, 'fleet_blocks', target);
  const local = activeInside(gatherer, 'local_blocks', target);
  for (const each of fleet) endFleetBlock(gatherer, each, endedBy);
  const lift = sql(db, 'UPDATE local_blocks SET until = :now, lifted = 1 WHERE target = :each AND until > :now');
  for (const each of local) lift.run({ each, now: now() });
  feed.put({ kind: 'lift', key: target, at, until: at + config.hunter.max_block_time });
  const prefixes = ownLists(gatherer).flatMap((lists) => lists.prefixes.map((each) => each.target));
  return [...new Set([...fleet, ...local, ...prefixes.filter((each) => isWithin(target, each))])];
}
