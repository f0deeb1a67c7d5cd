import type { Port } from '@bad-ips/core/net/port';
import type { Database } from '@bad-ips/core/platform/database';
import * as meta from '@bad-ips/core/platform/meta';
import type { FeedPosition } from '@bad-ips/core/protocol/feed';
import type { PolicyEntry, PolicyStatus } from '@bad-ips/core/protocol/policy';
import type { Siege } from '@bad-ips/core/protocol/siege';
import type { Resolved } from '@bad-ips/core/trust/named-hosts';
import type { DaemonState, FirewallHealth } from './daemon-state.ts';

export interface OutboxProgress {
  id: string;
  /** The last event that the gatherer has stored. */
  stored: number;
}

/** The ports at which each service was last seen to listen. */
export type Listening = Record<string, Port[]>;

/** Every key of the hunter's `meta` table, with its value. */
interface Meta {
  /** The last feed message applied. */
  position: FeedPosition;
  clock_offset: number;
  wants_snapshot: boolean;
  gatherer_key: string | null;
  outbox: OutboxProgress;
  /** The JSON of this host's own lists, as last reported. */
  own_lists: string | null;
  redis_addresses: string[];
  resolved: Resolved;
  /** The number of the latest order, of the latest that was written to the firewall, and how that write failed. */
  order: number;
  order_done: number;
  order_error: string | null;
  /** The time of the latest order from before the first start that has been taken over. */
  early_orders: number;
  back_end: FirewallHealth['backEnd'];
  listening: Listening;
  /** The last policies that this host could use. */
  policy: { policies: PolicyEntry[]; status: PolicyStatus };
  daemon: DaemonState;
  /** Those that this host noticed itself. */
  sieges: Siege[];
}

type Write = <Key extends keyof Meta>(db: Database, key: Key, value: Meta[Key]) => void;

export const readMeta: <Key extends keyof Meta>(db: Database, key: Key) => Meta[Key] | undefined = meta.readMeta;
export const writeMeta: Write = meta.writeMeta;
export const updateMeta: Write = meta.updateMeta;
