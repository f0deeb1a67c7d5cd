import type { Evidence } from '@bad-ips/core/evidence/finding';
import { rhythmOf, weightOf } from './rhythm.ts';

/** More failures than this is beyond a person's patience. */
export const PATIENCE = 12;
/** Nobody reads a refusal and types a password again faster. */
export const TYPING_TIME = 2500;

/** Names that guessers try everywhere. */
const STOCK_NAMES =
  /^(root|toor|admin|administrator|test|testuser|user|guest|demo|default|oracle|ubuntu|debian|centos|pi|ubnt|support|postgres|mysql|sa|ftp|ftpuser|anonymous|www|webmaster|postmaster|operator)\d*$/;
/** Names that honest jobs use too, so they tell only where no such account exists. */
const ROLE_NAMES = /^(git|deploy|jenkins|nagios|backup|hadoop|tomcat|ansible|docker|dev|server|info|sales|office)\d*$/;

export interface Account {
  /** Empty where the service logs no name. */
  name: string;
  failures: Evidence[];
  stock: boolean;
  /** The service said that it does not exist, under every spelling. */
  missing: boolean;
  /** `own`: this address has shown that it knows the password. `guessed`: it got in only after a run of guesses. */
  standing: 'own' | 'guessed' | 'stranger';
}

function nameOf({ user = '' }: Evidence): string {
  return user.toLowerCase().replace(/^.*\\|@.*$/g, '');
}

/** One slip of the fingers: a letter added, dropped, changed, or swapped with the next. */
function isSlip(a: string, b: string): boolean {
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

function standingOf(name: string, failures: Evidence[], successes: readonly Evidence[]): Account['standing'] {
  if (name === '') {
    // Nameless failures could be on any account, so a login excuses only as many as a mistake makes.
    const modest = weightOf(failures) <= PATIENCE || rhythmOf(failures).inRounds;
    return successes.length > 0 && modest ? 'own' : 'stranger';
  }
  const login = successes.find((success) => nameOf(success) === name);
  if (!login) return 'stranger';
  const before = failures.filter(({ at }) => at <= login.at);
  const weight = weightOf(before);
  const { gap, inRounds } = rhythmOf(before);
  if (STOCK_NAMES.test(name)) return weight < 5 || (weight <= 8 && gap >= TYPING_TIME) ? 'own' : 'guessed';
  return weight <= PATIENCE || inRounds ? 'own' : 'guessed';
}

export function loginNames(successes: readonly Evidence[]): Set<string> {
  return new Set(successes.map(nameOf).filter(Boolean));
}

/** Sorts failures by the account that they were meant for. */
export function accountsOf(failures: readonly Evidence[], successes: readonly Evidence[]): Account[] {
  const logins = loginNames(successes);
  const meant = new Map<string, string>([...logins].map((name) => [name, name]));
  const groups = new Map<string, Evidence[]>();
  for (const failure of failures) {
    const typed = nameOf(failure);
    let name = meant.get(typed);
    if (name === undefined) {
      // Past a handful of names the case is plain, and comparing them all would be slow.
      const candidates = groups.size > 8 || STOCK_NAMES.test(typed) ? [] : [...logins, ...groups.keys()];
      name = candidates.find((other) => isSlip(typed, other)) ?? typed;
      meant.set(typed, name);
    }
    const group = groups.get(name);
    if (group) group.push(failure);
    else groups.set(name, [failure]);
  }
  return [...groups].map(([name, group]) => {
    const missing = group.every(({ unknownUser }) => unknownUser);
    const stock = STOCK_NAMES.test(name) || (missing && ROLE_NAMES.test(name));
    return { name, failures: group, stock, missing, standing: standingOf(name, group, successes) };
  });
}
