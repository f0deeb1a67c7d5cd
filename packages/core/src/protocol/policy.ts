import { createHash } from 'node:crypto';

/** The group of the policy that every hunter takes. */
export const EVERY_HUNTER = 'all';
export const NO_POLICY = 'none';
export const MAX_REPORTED_OVERRIDES = 20;

/** Settings in the config's words, for the group `key`. */
export interface PolicyEntry {
  kind: 'policy';
  key: string;
  until?: undefined;
  /** The group's members. A name that ends in `*` stands for all that start so. */
  hunters: string[];
  text: string;
}

/** What a hunter says of its policy. */
export interface PolicyStatus {
  /** Of the policies in force. */
  id: string;
  /** Why it cannot use the latest ones. */
  error?: string;
  /** The settings that gave way to the host's own config. */
  overridden: string[];
}

export function namesHunter(member: string, name: string): boolean {
  return member.endsWith('*') ? name.startsWith(member.slice(0, -1)) : member === name;
}

/** The whole fleet's policy, then the groups' by name. A later one wins. */
export function inOrder(policies: readonly PolicyEntry[]): PolicyEntry[] {
  const rank = ({ key }: PolicyEntry): string => (key === EVERY_HUNTER ? '' : key);
  return policies.toSorted((a, b) => (rank(a) < rank(b) ? -1 : 1));
}

export function policiesFor(name: string, policies: readonly PolicyEntry[]): PolicyEntry[] {
  return inOrder(policies.filter(({ hunters }) => hunters.some((member) => namesHunter(member, name))));
}

/** A digest and not a number, which a gatherer that was restored from a backup could give out twice. */
export function policyId(policies: readonly PolicyEntry[]): string {
  const digest = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 8);
  return policies.map(({ key, text }) => `${key}@${digest(text)}`).join('+') || NO_POLICY;
}
