import { isWidened } from '@bad-ips/core/net/shared';
import { narrowed } from '@bad-ips/core/protocol/narrowed';
import type { WithFeed } from '../feed/feed.ts';
import type { State } from '../store/state.ts';
import { endFleetBlock } from './fleet-blocks.ts';

type WidenedParts = Pick<State, 'entries' | 'feedLog' | 'fleetBlocks' | 'networkBlocks' | 'visitors'> & WithFeed;

/** Ends the blocks that an earlier version put on NAT64's or Teredo's clients wholesale. Operators' blocks stand. */
export function endWidenedBlocks(parts: WidenedParts): void {
  const { entries, feed, feedLog, networkBlocks, visitors } = parts;
  feed.transact(() => {
    for (const key of feedLog.blockedIpv6Hosts().filter(isWidened)) {
      if (entries.get('block', key)?.origin !== 'operator') endFleetBlock(parts, key, 'retraction');
    }
    for (const target of visitors.ipv6Hosts().filter(isWidened)) visitors.forget(target);
    for (const stored of entries.list('network')) {
      const entry = narrowed(stored);
      if (entry) feed.put(entry);
      else {
        feed.remove('network', stored.key);
        networkBlocks.forget(stored.key);
      }
    }
  });
}
