import type { Database } from '@bad-ips/core/platform/database';
import type { FirewallHealth } from '../store/daemon-state.ts';
import { readMeta, updateMeta } from '../store/meta.ts';

type Name = FirewallHealth['backEnd'];

/** The back end in which this hunter may have left drops. A run that only watches does not change the answer. */
export function usedBackEnd(db: Database): Exclude<Name, 'none'> | undefined {
  // Earlier releases noted it only in the daemon's state.
  const name = readMeta(db, 'back_end') ?? readMeta(db, 'daemon')?.firewall.backEnd;
  return name === 'none' ? undefined : name;
}

export function rememberBackEnd(db: Database, name: Name): void {
  updateMeta(db, 'back_end', name);
}
