import { SECOND } from '@bad-ips/core/text/duration';
import type { Decision } from '../store/bouncers/ledger.ts';

/** One constant, since clients name a kernel set after it. */
export const ORIGIN = 'bad_ips';

export function scopeOf(value: string): 'Ip' | 'Range' {
  return value.includes('/') ? 'Range' : 'Ip';
}

export function isInForce({ ended, until }: Decision): boolean {
  return !ended && until > Date.now();
}

/** Go clients crash on a missing field, in a deletion too. */
function onWire({ id, value, scenario }: Decision, seconds: number): object {
  return { id, origin: ORIGIN, type: 'ban', scope: scopeOf(value), value, duration: `${seconds}s`, scenario };
}

/** Some clients would keep a ban of 0s for ever. */
export function asBan(decision: Decision, longest = Number.POSITIVE_INFINITY): object {
  return onWire(decision, Math.max(1, Math.ceil(Math.min(decision.until - Date.now(), longest) / SECOND)));
}

export function asDeletion(decision: Decision): object {
  return onWire(decision, Math.min(-1, Math.ceil((decision.until - Date.now()) / SECOND)));
}
