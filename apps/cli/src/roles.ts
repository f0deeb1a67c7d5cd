import type { Config } from '@bad-ips/core/config/schema';
import { errorCode } from '@bad-ips/core/process/user-error';
import { hasRole } from '@bad-ips/core/storage/roles';

export { hasRole };

/** Whom daily commands speak to: the fleet on the gatherer's host, else this host. Undefined before any set-up. */
export function roleHere(config: Config, local = false): 'gatherer' | 'hunter' | undefined {
  if (!local && hasRole(config, 'gatherer')) return 'gatherer';
  return hasRole(config, 'hunter') ? 'hunter' : undefined;
}

/** The hunter's package lacks the gatherer's code. */
export function ifInstalled<Module>(loading: Promise<Module>): Promise<Module | undefined> {
  return loading.catch((error) => (errorCode(error) === 'ERR_MODULE_NOT_FOUND' ? undefined : Promise.reject(error)));
}
