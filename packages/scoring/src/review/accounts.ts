import type { Evidence } from '@bad-ips/core/protocol/finding';
import { rhythmOf, weightOf } from './rhythm.ts';

/** More failures than this is beyond a person's patience. */
export const PATIENCE = 12;
/** Past this many accounts the case is plain, and comparing their names would be slow. */
const MOST_COMPARED = 6;
const STEM_LENGTH = 4;

/** Names that guessers try everywhere. */
const STOCK_NAMES =
  /^(root|toor|admin|administrator|test|testuser|user|guest|demo|default|oracle|ubuntu|debian|centos|pi|ubnt|support|postgres|mysql|sa|ftp|ftpuser|anonymous|www|webmaster|postmaster|operator)\d*$/;
/** Names that honest jobs use too, so they tell only where no such account exists. */
const ROLE_NAMES = /^(git|deploy|jenkins|nagios|backup|hadoop|tomcat|ansible|docker|dev|server|info|sales|office)\d*$/;

export interface Account {
  /** Empty where the service logs no name. */
  name: string;
  failures: Evidence[];
  weight: number;
  stock: boolean;
  /** The service said that it does not exist, under every spelling. */
  missing: boolean;
  /** `own`: this address has shown that it knows the password. `guessed`: it got in only after a run of guesses. */
  standing: 'own' | 'guessed' | 'stranger';
}

export function nameOf({ user = '' }: Pick<Evidence, 'user'>): string {
  const name = user.toLowerCase();
  return name.includes('@') || name.includes('\\') ? name.replace(/^.*\\|@.*$/g, '') : name;
}

export function isStock(name: string, missing: boolean): boolean {
  return STOCK_NAMES.test(name) || (missing && ROLE_NAMES.test(name));
}

/** One slip of the fingers: a letter added, dropped, changed, or swapped with the next. */
export function isSlip(a: string, b: string): boolean {
  if (Math.abs(a.length - b.length) > 1 || Math.min(a.length, b.length) < 3) return false;
  let start = 0;
  while (start < a.length && a[start] === b[start]) start++;
  // Numbered names are a list, not a slip.
  if (/\d/.test(a.charAt(start)) && /\d/.test(b.charAt(start))) return false;
  const same = (skipA: number, skipB: number): boolean => a.slice(start + skipA) === b.slice(start + skipB);
  return (
    same(1, 1) || same(1, 0) || same(0, 1) || (a[start] === b[start + 1] && a[start + 1] === b[start] && same(2, 2))
  );
}

/** `jsmith` and `john.smith`: someone who is unsure how a site spells their name. */
function sharesStem(a: string, b: string): boolean {
  if (/\d/.test(a) || /\d/.test(b) || STOCK_NAMES.test(b)) return false;
  for (let at = 0; at + STEM_LENGTH <= a.length; at++) if (b.includes(a.slice(at, at + STEM_LENGTH))) return true;
  return false;
}

function standingOf({ name, failures, weight: all }: Account, successes: readonly Evidence[]): Account['standing'] {
  if (successes.length === 0) return 'stranger';
  if (name === '') {
    // Nameless failures could be on any account, so a login excuses only as many as a mistake makes.
    return all <= PATIENCE || rhythmOf(failures).inRounds ? 'own' : 'stranger';
  }
  const login = successes.find((success) => nameOf(success) === name);
  if (!login) return 'stranger';
  const before = failures.filter(({ at }) => at <= login.at);
  const weight = weightOf(before);
  const { fast, inRounds } = rhythmOf(before);
  if (STOCK_NAMES.test(name)) return weight < 5 || (weight <= 8 && !fast) ? 'own' : 'guessed';
  return weight <= PATIENCE || inRounds ? 'own' : 'guessed';
}

export function loginNames(successes: readonly Evidence[]): Set<string> {
  return new Set(successes.map(nameOf).filter(Boolean));
}

/** Sorts failures by the account that they were meant for, in the order of their first. */
export function accountsOf(failures: readonly Evidence[], successes: readonly Evidence[]): Account[] {
  const logins = loginNames(successes);
  const accounts: Account[] = [];
  const byName = new Map<string, Account>();

  function meantFor(typed: string, { unknownUser }: Evidence): string {
    if (logins.has(typed) || accounts.length > MOST_COMPARED || STOCK_NAMES.test(typed)) return typed;
    const isNear = (other: string): boolean =>
      isSlip(typed, other) || (unknownUser === true && sharesStem(typed, other));
    return [...logins].find(isNear) ?? accounts.find(({ name }) => isNear(name))?.name ?? typed;
  }

  function accountFor(failure: Evidence): Account {
    const typed = nameOf(failure);
    let account = byName.get(typed);
    if (account) return account;
    const name = meantFor(typed, failure);
    account = byName.get(name);
    if (!account) {
      account = { name, failures: [], weight: 0, stock: false, missing: true, standing: 'stranger' };
      accounts.push(account);
      byName.set(name, account);
    }
    byName.set(typed, account);
    return account;
  }

  let account: Account | undefined;
  let user: string | undefined;
  for (const failure of failures) {
    if (!account || failure.user !== user) account = accountFor(failure);
    user = failure.user;
    account.failures.push(failure);
    account.weight += failure.weight;
    if (!failure.unknownUser) account.missing = false;
  }
  for (const each of accounts) {
    each.stock = isStock(each.name, each.missing);
    each.standing = standingOf(each, successes);
  }
  return accounts;
}
