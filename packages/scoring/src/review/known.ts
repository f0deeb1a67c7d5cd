import { addressOf } from '@bad-ips/core/net/target';
import type { KnownEntry } from '@bad-ips/core/protocol/feed';
import type { Evidence, Finding } from '@bad-ips/core/protocol/finding';
import { DAY } from '@bad-ips/core/text/duration';
import { type Dossier, LOGIN_SPAN, MOST_LOGINS } from './case.ts';

/** What the fleet tells its hunters about an address from which someone has logged in. */

const MOST_ACCOUNTS = 20;
/** A message for each login would cost every hunter a write for nothing. */
const RENEWAL = DAY;

/** Whether a finding makes its address known. */
export function isLogin({ kind, forgeable, observed }: Pick<Finding, 'kind' | 'forgeable' | 'observed'>): boolean {
  return kind === 'success' && !forgeable && !observed;
}

/** The logins that remembered accounts stand for. One from before `since` counts as made just after it. */
export function loginsOf(target: string, accounts: KnownEntry['accounts'], since: number): Evidence[] {
  const login = { hunter: '', service: '', rule: '', ip: addressOf(target), weight: 0, traits: 0 };
  return accounts.map(([name, at]) => ({
    ...login,
    kind: 'success',
    user: name || undefined,
    at: Math.max(at, since + DAY),
  }));
}

/** The entry to send after a login, if the one in force does not say enough. */
export function renewKnown(key: string, dossier: Dossier, now: number, current?: KnownEntry): KnownEntry | undefined {
  const logins = dossier.logins(now - LOGIN_SPAN, MOST_LOGINS);
  const at = logins.at(-1)?.at;
  if (at === undefined) return undefined;
  const accounts = new Map(current?.accounts);
  for (const { user = '', at: since } of logins) {
    if (!accounts.has(user) && accounts.size < MOST_ACCOUNTS) accounts.set(user, since);
  }
  const isFresh = current && at - current.at < RENEWAL && accounts.size === current.accounts.length;
  if (isFresh && dossier.blockedAt(now) !== 'service') return undefined;
  return { kind: 'known', key, at, until: at + LOGIN_SPAN, accounts: [...accounts] };
}
