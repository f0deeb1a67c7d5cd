import type { HunterStatus } from '@bad-ips/core/protocol/batch';
import { faultsOf, type HostFault } from '@bad-ips/core/protocol/faults';
import { SECOND } from '@bad-ips/core/text/duration';
import type { WithFeed } from '../feed/feed.ts';
import type { State } from '../store/state.ts';

/** Several missed heartbeats. */
const SILENT_AFTER = 30 * SECOND;

export interface HunterCondition {
  name: string;
  lastSeen: number | null;
  silent: boolean;
  rateLimited: boolean;
  /** Feed messages that have not reached its firewall. */
  lag: number;
  status: HunterStatus | null;
  /** As of its last report. */
  faults: HostFault[];
}

export function hunterConditions(parts: Pick<State, 'members' | 'now'> & WithFeed): HunterCondition[] {
  const head = parts.feed.head().seq;
  const limited = new Set(parts.members.limited());
  return parts.members
    .all()
    .filter(({ role, revoked_at }) => role === 'hunter' && revoked_at === null)
    .map(({ name, last_seen, applied_seq, status }) => ({
      name,
      lastSeen: last_seen,
      silent: (last_seen ?? 0) < parts.now() - SILENT_AFTER,
      rateLimited: limited.has(name),
      lag: Math.max(0, head - applied_seq),
      status: status === null ? null : JSON.parse(status),
      faults: faultsOf(JSON.parse(status ?? '{}')),
    }));
}
