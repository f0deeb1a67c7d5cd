import type { Config } from '@bad-ips/core/config/schema';
import { hasRole } from '@bad-ips/core/platform/roles';

export { hasRole };

/** Whom daily commands speak to: the fleet on the gatherer's host, else this host. Undefined before any set-up. */
export function roleHere(config: Config, local = false): 'gatherer' | 'hunter' | undefined {
  if (!local && hasRole(config, 'gatherer')) return 'gatherer';
  return hasRole(config, 'hunter') ? 'hunter' : undefined;
}
