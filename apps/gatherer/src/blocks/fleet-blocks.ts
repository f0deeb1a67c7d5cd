import { addressOf } from '@bad-ips/core/net/target';
import type { BlockEntry } from '@bad-ips/core/protocol/feed';
import type { WithFeed } from '../feed/feed.ts';
import type { WithRouting } from '../intel/routing/routing.ts';
import type { EndedBy } from '../store/fleet-blocks.ts';
import type { State } from '../store/state.ts';

/** Sends a block to the fleet, or changes the one in force, and keeps its history. */
export function putFleetBlock(
  { feed, fleetBlocks, routing }: Pick<State, 'fleetBlocks'> & WithFeed & WithRouting,
  block: Omit<BlockEntry, 'kind'>,
): void {
  feed.transact(() => {
    if (!fleetBlocks.change(block))
      fleetBlocks.start(block, feed.head().seq + 1, routing.originOf(addressOf(block.key)));
    feed.put({ kind: 'block', ...block });
  });
}

/** Says whether a block was in force. Hunters' own blocks are left alone. */
export function endFleetBlock(
  { feed, fleetBlocks }: Pick<State, 'fleetBlocks'> & WithFeed,
  target: string,
  endedBy: EndedBy,
): boolean {
  return feed.transact(() => {
    fleetBlocks.end(target, endedBy);
    return feed.remove('block', target);
  });
}
