import { existsSync } from 'node:fs';
import type { Config } from '@bad-ips/core/config/schema';
import { roleDir } from '@bad-ips/core/config/state-dir';
import { lockFile } from '@bad-ips/core/platform/lock';
import { hasRole as hasState } from '@bad-ips/core/platform/roles';
import { isGathererInstalled } from './installed.ts';

/** What `up` has left of a gatherer does not count once only the hunter's package is here. */
export function hasRole(config: Config, role: 'hunter' | 'gatherer'): boolean {
  return (role === 'hunter' || isGathererInstalled()) && hasState(config, role);
}

/** Whom daily commands speak to: the fleet on the gatherer's host, else this host. Undefined before any set-up. */
export function roleHere(config: Config, local = false): 'gatherer' | 'hunter' | undefined {
  if (!local && hasRole(config, 'gatherer')) return 'gatherer';
  return hasRole(config, 'hunter') ? 'hunter' : undefined;
}

/** A token makes this host a fleet's hunter or worker, even before it first runs. */
export function isEnrolled(config: Config, role: 'hunter' | 'worker'): boolean {
  return Boolean(role === 'hunter' ? config.hunter.token : config.ai_analysis.worker_token);
}

/** Whether an order is for this host's hunter alone. Before any set-up, only the flag and a token can say. */
export function ordersStayLocal(config: Config, local = false): boolean {
  const role = roleHere(config, local);
  return role ? role === 'hunter' : local || isEnrolled(config, 'hunter');
}

/** A hunter whose gatherer is on another host. */
export function isOnlyHunter(config: Config): boolean {
  return isEnrolled(config, 'hunter') && !hasRole(config, 'gatherer');
}

/** Unlike `hasRole`, this needs no right to the gatherer's database. */
export function gathererHasRun(config: Config): boolean {
  return existsSync(lockFile(roleDir(config, 'gatherer')));
}

/** A host where nothing has run yet is taken for a future hunter. `found` holds the roles whose state could be read. */
export function lacksHunter(found: { config: Config; hunter: object | null; gatherer: object | null }): boolean {
  const { config, hunter, gatherer } = found;
  return !hunter && !isEnrolled(config, 'hunter') && (gatherer !== null || isEnrolled(config, 'worker'));
}
