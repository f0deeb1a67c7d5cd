import type { BackEndName } from '@bad-ips/core/config/sections/fleet';
import type { SourceState } from '@bad-ips/core/protocol/batch';

export interface FirewallHealth {
  backEnd: BackEndName | 'none';
  entries: number;
  /** Blocks left out because `max_firewall_entries` was reached. */
  shed: number;
  failedWrites: number;
  /** Set while the kernel does not hold what is wanted. */
  error?: string;
  /** What this back end cannot do here, or why it only watches. */
  notes: string[];
}

/** What only the daemon knows. It reaches `status` and `doctor` through the database. */
export interface DaemonState {
  /** Absent for a hunter that works alone. */
  name?: string;
  firewall: FirewallHealth;
  dryRun?: boolean;
  sources: SourceState[];
  problems: string[];
}
