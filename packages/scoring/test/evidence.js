import { traitBits } from '@bad-ips/core/protocol/traits';
import { History } from '@bad-ips/scoring/review/history';

export const IP = '203.0.113.7';
export const START = Date.UTC(2026, 2, 7, 19);

/** One failure, `seconds` after the start. `traits` are names. */
export function failure(seconds, user, { traits = [], ...rest } = {}) {
  const base = { hunter: 'web', service: 'ssh', rule: 'ssh/failed-password', kind: 'failure', ip: IP, weight: 1 };
  return { ...base, at: START + seconds * 1000, user, traits: traitBits(traits), ...rest };
}

export function login(seconds, user, rest = {}) {
  return failure(seconds, user, { rule: 'ssh/accepted', kind: 'success', weight: 0, ...rest });
}

export function series(count, make) {
  return Array.from({ length: count }, (_, index) => make(index));
}

export function historyOf(evidence) {
  const history = new History();
  for (const each of evidence) history.add(each);
  return history;
}
