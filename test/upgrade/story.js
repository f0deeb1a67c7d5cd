// The addresses in the fixtures, by the part that each plays.
export const ATTACKER = '203.0.113.7';
export const LOCAL_ONLY = '203.0.113.8';
export const LIFTED = '203.0.113.9';
export const BY_OPERATOR = '203.0.113.64/28';
export const AFTER_BACKUP = '203.0.113.10';
/** Attacked beta while the gatherer was away, so its events wait in beta's outbox. */
export const UNREPORTED = '203.0.113.11';
export const NETWORK = '198.51.100.0/24';
export const OFFICE = '192.0.2.0/28';
