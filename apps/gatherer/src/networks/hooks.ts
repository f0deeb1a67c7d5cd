import type { Gatherer } from '../gatherer.ts';

/** Ingest calls this inside its transaction. `totals` comes from a hunter unchecked; false sets the event aside. */
export function recordTraffic(_gatherer: Gatherer, _hunter: string, _at: number, _totals: unknown): boolean {
  return true;
}

/** Ingest calls this inside its transaction, once a batch for each target that failed or logged in outside the web. */
export function recordLogins(
  _gatherer: Gatherer,
  _hunter: string,
  _logins: { target: string; at: number; weight: number; successes: number },
): void {}

/** An operator blocks a whole AS. Throws a UserError if its prefixes are unknown. */
export function blockAs(_gatherer: Gatherer, _asn: number, _until: number, _reason: string): void {}

/** An operator unblocks or allows an AS or a prefix. Says whether a network was blocked. */
export function releaseNetwork(_gatherer: Gatherer, _target: string): boolean {
  return false;
}

/** Takes back the badness that a revoked hunter reported. */
export function withdrawTraffic(_gatherer: Gatherer, _hunter: string): void {}
