import type { Rule } from '../detector.ts';

/** The rules for every web server's access log. */
export const WEB_RULES = {
  traversal: { kind: 'probe', weight: 3 },
  injection: { kind: 'probe', weight: 3 },
  secrets: { kind: 'probe', weight: 2 },
  'back-door': { kind: 'probe', weight: 3 },
  'admin-page': { kind: 'probe' },
  'weak-spot': { kind: 'probe' },
  'user-listing': { kind: 'probe' },
  dictionary: { kind: 'probe', weight: 2 },
  scanner: { kind: 'probe', weight: 2 },
  'open-proxy': { kind: 'probe', weight: 2 },
  malformed: { kind: 'probe' },
  // Browsers open spare connections, and send oversized cookies.
  'bad-request': { kind: 'probe', weight: 0 },
  'rate-limit': { kind: 'failure', traits: ['web', 'refusal'], bursts: true },
  'failed-auth': { kind: 'failure', traits: ['web', 'retries'], stage: 'verdict' },
  'failed-login': { kind: 'failure' },
  'xmlrpc-guess': { kind: 'failure' },
  // The calls that may be Jetpack's or an app's.
  xmlrpc: { kind: 'failure', weight: 0 },
  login: { kind: 'success' },
  request: { kind: 'request' },
} satisfies Record<string, Omit<Rule, 'name' | 'patterns'>>;

export type RuleName = keyof typeof WEB_RULES;

/** The rule that a request falls under, and the bits of the traits that it adds to the rule's own. */
export interface Match {
  name: RuleName;
  traits: number;
}

/** A pattern that matches where any of these does. */
export const anyOf = (...patterns: RegExp[]): RegExp =>
  new RegExp(patterns.map(({ source }) => source).join('|'), patterns[0]?.flags);
