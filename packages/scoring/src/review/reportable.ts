import type { Evidence } from '@bad-ips/core/protocol/finding';
import { TRAIT } from '@bad-ips/core/protocol/traits';
import { type Case, isKnown } from './case.ts';
import { review } from './confidence.ts';

/**
 * The attempts that may be reported in public, or none. They must come from one address, and prove it malicious by
 * themselves: no list, reputation or AI has a say, and nothing that a web page could have caused.
 */
export function reportable(facts: Case, isAdmissible: (finding: Evidence) => boolean): Evidence[] {
  if (isKnown(facts.evidence)) return [];
  const admissible = facts.evidence.filter((each) => !(each.traits & TRAIT.inducible) && isAdmissible(each));
  const evidence = admissible.filter(({ ip }) => ip === admissible.at(-1)?.ip);
  const { hostile, verdict } = review({ ...facts, evidence, context: [] });
  return hostile && verdict === 'malicious' ? evidence : [];
}
