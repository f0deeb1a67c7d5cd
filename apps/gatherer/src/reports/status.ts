import { roleDir } from '@bad-ips/core/config/state-dir';
import { isLocked } from '@bad-ips/core/platform/lock';
import type { WithFeed } from '../feed/feed.ts';
import { subscriptionStatus } from '../intel/subscriptions/status.ts';
import { hunterConditions } from '../members/conditions.ts';
import { withDifferences } from '../members/differences.ts';
import { listSieges } from '../networks/sieges.ts';
import { reviewStatus } from '../review/status.ts';
import type { State } from '../store/state.ts';

type StatusParts = Pick<
  State,
  'budgets' | 'config' | 'entries' | 'fleetBlocks' | 'members' | 'meta' | 'notices' | 'now' | 'setAside'
> &
  WithFeed;

export function gathererStatus(parts: StatusParts) {
  const { config, entries, feed, fleetBlocks, meta, now, setAside } = parts;
  const running = isLocked(roleDir(config, 'gatherer'));
  const daemon = running ? meta.get('daemon') : undefined;
  return {
    running,
    paused: entries.isPaused(),
    pausedUntil: entries.get('pause', '')?.until,
    problems: daemon?.problems ?? [],
    queueDepth: daemon?.queueDepth ?? 0,
    blocks: fleetBlocks.countInForce(now()),
    flagged: fleetBlocks.countFlagged(now()),
    networks: entries.list('network').length,
    sieges: listSieges(parts),
    feedHead: feed.head().seq,
    setAside: setAside.count(),
    hunters: withDifferences(parts, hunterConditions(parts)),
    notices: parts.notices.list(),
    review: reviewStatus(parts),
    lists: subscriptionStatus(parts),
  };
}

export type GathererStatus = ReturnType<typeof gathererStatus>;
