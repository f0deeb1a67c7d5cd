import type { Prefix } from '@bad-ips/core/net/prefix';
import type { Service } from '@bad-ips/core/platform/service';

export interface FirewallHealth {
  backEnd: 'firewalld' | 'nftables' | 'ipset' | 'none';
  entries: number;
  /** Blocks left out because `max_firewall_entries` was reached. */
  shed: number;
  failedWrites: number;
  /** Set while the kernel does not hold what is wanted. */
  error?: string;
  /** What this back end cannot do here, or why it only watches. */
  notes: string[];
}

/**
 * Keeps the kernel equal to the desired set: expiry, overlaps, holes, retries and drift are its job.
 * Targets are canonical addresses or prefixes; `until` is by this host's clock. Calls never throw, and those made
 * in one tick are written as one batch. Nothing is written before the first `replace`. `stop` leaves blocks in force.
 */
export interface Enforcer extends Service {
  /** The whole desired set. A target that appears twice gets its latest end time. */
  replace(blocks: Iterable<readonly [target: string, until: number]>, holes: readonly Prefix[]): void;
  /** Sets one target's end time, later or earlier; undefined releases it. */
  set(target: string, until: number | undefined): void;
  /** Resolves once every change so far has been written, or has failed once. */
  settled(): Promise<void>;
  health(): FirewallHealth;
}
