import { canonicalPrefix } from '@bad-ips/core/net/prefix';
import { enclosing, isWithin } from '@bad-ips/core/net/target';
import { ORIGIN, scopeOf } from './decision.ts';
import { Refusal } from './refusal.ts';

const MOST_ITEMS = 100;

/** The parameters of a request for decisions. Unknown ones are ignored. */
export interface Filter {
  /** The only values that can match, where the request says. */
  values?: string[];
  /** It asks only for other origins than ours. */
  foreign: boolean;
  matches(value: string, scenario: string): boolean;
}

function listOf(query: URLSearchParams, name: string): string[] {
  const items = (query.get(name) ?? '').split(',').filter(Boolean);
  if (items.length > MOST_ITEMS) throw new Refusal(400, `${name} takes at most ${MOST_ITEMS} items`);
  return items;
}

function subjectOf(query: URLSearchParams): string | undefined {
  const text = query.get('ip') ?? query.get('range');
  if (text === null) return undefined;
  const subject = canonicalPrefix(text);
  if (!subject) throw new Refusal(400, 'ip and range take an address or a CIDR');
  return subject;
}

export function filterOf(query: URLSearchParams): Filter {
  const anyCase = (name: string): string[] => listOf(query, name).map((item) => item.toLowerCase());
  const scopes = [...anyCase('scopes'), ...anyCase('scope')];
  const [wanted, unwanted] = [anyCase('scenarios_containing'), anyCase('scenarios_not_containing')];
  const origins = listOf(query, 'origins');
  const foreign = origins.length > 0 && !origins.includes(ORIGIN);
  const takesBans = !foreign && (query.get('type') || 'ban') === 'ban';
  const exact = query.get('value');
  const subject = subjectOf(query);
  const around = subject && query.get('contains') !== 'false' ? enclosing(subject) : undefined;
  const mentions = (scenario: string, parts: string[]) => parts.some((part) => scenario.toLowerCase().includes(part));
  return {
    values: exact ? [exact] : around,
    foreign,
    matches: (value, scenario) =>
      takesBans &&
      (!exact || value === exact) &&
      (!subject || (around ? around.includes(value) : isWithin(subject, value))) &&
      (scopes.length === 0 || scopes.includes(scopeOf(value).toLowerCase())) &&
      (wanted.length === 0 || mentions(scenario, wanted)) &&
      !mentions(scenario, unwanted),
  };
}
