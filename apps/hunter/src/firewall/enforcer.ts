import type { Service } from '@bad-ips/core/platform/service';
import type { BlockSink } from '../blocking/desired-set.ts';
import type { FirewallHealth } from '../store/daemon-state.ts';

/**
 * Keeps the kernel equal to the desired set: expiry, overlaps, holes, retries and drift are its job.
 * Targets are canonical; `until` is by this host's clock. Calls never throw, and those made
 * in one tick are written as one batch. Nothing is written before the first `replace`. `stop` leaves blocks in force.
 */
export interface Enforcer extends BlockSink, Service {
  /** Resolves once every change so far has been written, or has failed once. */
  settled(): Promise<void>;
  health(): FirewallHealth;
}
