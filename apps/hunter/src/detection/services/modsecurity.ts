import type { Rule } from '../detector.ts';
import { re } from '../pattern.ts';

/** ModSecurity writes into its server's error log. `client` matches from the verdict up to the address, if that follows. */
export function modSecurityRules(client: RegExp): Rule[] {
  const shared = { kind: 'failure', traits: ['web', 'inducible'], yields: true } as const;
  const start = /(\[client [\da-f:.]+\] )?ModSecurity: /;
  return [
    { ...shared, name: 'modsecurity', bursts: true, patterns: [re`${start}Access denied${client}`] },
    // One request breaks many rules, and the firewall may only be on trial.
    { ...shared, name: 'modsecurity-warning', weight: 0, patterns: [re`${start}Warning\.${client}`] },
  ];
}
