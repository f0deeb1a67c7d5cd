import type { BackEndName } from '@bad-ips/core/config/sections/fleet';
import type { Port } from '@bad-ips/core/net/port';
import type { Log } from '@bad-ips/core/platform/log';
import type { FirewallHealth } from '../store/daemon-state.ts';

/** The entries of blocking/entry.ts, with their end times. */
export type EndTimes = ReadonlyMap<string, number>;

/** One kind of firewall. Every call may reject; the caller then writes everything again. */
export interface BackEnd {
  readonly name: FirewallHealth['backEnd'];
  /** What it has found that it cannot do here. */
  readonly notes?: string[];
  /** It refuses an entry that lies inside another. */
  readonly needsDisjoint?: boolean;
  /** Makes the firewall hold exactly these, with no moment in which a block that stays is lifted. */
  reset(entries: EndTimes): Promise<void>;
  /** `renewed` are those in `add` that it holds already, with another end time. */
  update(add: EndTimes, remove: readonly string[], renewed: readonly string[]): Promise<void>;
  /** A cheap look at whether our rules are still there, and either this sample of the entries or this many in all. */
  isIntact(sample: readonly string[], count: number): Promise<boolean>;
  /** Takes our rules and sets away, and says whether there were any. */
  remove(): Promise<boolean>;
  close?(): void;
}

export interface BackEndKind {
  /** Its value for `firewall` in the config. */
  name: BackEndName;
  /** Rejects, with the reason, if it cannot be used here. It changes nothing. */
  probe(): Promise<void>;
  /** No entry closes `openPorts`. */
  make(log: Log, openPorts?: readonly Port[]): BackEnd;
}

/** Multicast addresses are never a packet's source. One in each set shows cheaply whether the set was flushed. */
export const SENTINELS = { 4: '224.0.0.0', 6: 'ff00::' } as const;

export const FAMILIES = [4, 6] as const;

export function familyOf(target: string): 4 | 6 {
  return target.includes(':') ? 6 : 4;
}
