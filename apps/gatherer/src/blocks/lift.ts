import { isWithin } from '@bad-ips/core/net/target';
import type { WithFeed } from '../feed/feed.ts';
import type { EndedBy } from '../store/fleet-blocks.ts';
import type { State } from '../store/state.ts';
import { endFleetBlock } from './fleet-blocks.ts';

export type LiftParts = Pick<State, 'config' | 'fleetBlocks' | 'localBlocks' | 'members' | 'now'> & WithFeed;

/** Ends every block inside `target`, the fleet's and the hunters' own, and gives their targets. */
export function liftBlocks(parts: LiftParts, target: string, at: number, endedBy: EndedBy): string[] {
  const { config, feed, fleetBlocks, localBlocks, members, now } = parts;
  const fleet = fleetBlocks.inForceInside(target);
  const local = localBlocks.inForceInside(target);
  for (const each of fleet) endFleetBlock(parts, each, endedBy);
  for (const each of local) localBlocks.lift({ target: each }, now());
  feed.put({ kind: 'lift', key: target, at, until: at + config.hunter.max_block_time });
  const prefixes = members.ownLists().flatMap((lists) => lists.prefixes.map((each) => each.target));
  return [...new Set([...fleet, ...local, ...prefixes.filter((each) => isWithin(target, each))])];
}
