import type { HunterStatus } from '@bad-ips/core/protocol/batch';
import { faultsOf, type HostFault } from '@bad-ips/core/protocol/faults';
import { paceOf } from '@bad-ips/core/protocol/pace';
import { SECOND } from '@bad-ips/core/text/duration';
import type { WithFeed } from '../feed/feed.ts';
import type { State } from '../store/state.ts';

const SILENT_AFTER = 30 * SECOND;
const MISSED_HEARTBEATS = 3;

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
  const hunters = parts.members.hunters();
  const silentBefore = parts.now() - Math.max(SILENT_AFTER, MISSED_HEARTBEATS * paceOf(hunters.length).heartbeat);
  return hunters.map(({ name, last_seen, applied_seq, status: json }) => {
    const status: HunterStatus | null = json === null ? null : JSON.parse(json);
    return {
      name,
      lastSeen: last_seen,
      silent: (last_seen ?? 0) < silentBefore,
      rateLimited: limited.has(name),
      lag: Math.max(0, head - applied_seq),
      status,
      faults: faultsOf(status ?? {}),
    };
  });
}
