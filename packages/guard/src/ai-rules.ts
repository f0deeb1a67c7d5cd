import { parsePrefix } from '@bad-ips/core/net/prefix';
import { PrefixTable } from '@bad-ips/core/net/prefix-table';
import { FOR_EVER } from '@bad-ips/core/text/duration';
import type { AiRule, Refusal } from './list.ts';

const MAX_AGENT = 512;
const PLAIN_NAME = /^[\w-]{1,40}$/;

/** The operator's rules for AI crawlers, which have the last word on all but an address's own block. */
export class AiRules {
  readonly #rules = new Map<string, AiRule & { ranges: PrefixTable<true> }>();
  readonly #names: RegExp;
  readonly #isExempt: (address: string, url: string) => boolean;

  constructor(rules: readonly AiRule[], isExempt: (address: string, url: string) => boolean) {
    this.#isExempt = isExempt;
    for (const rule of rules.filter(({ name }) => PLAIN_NAME.test(name))) {
      const ranges = new PrefixTable<true>();
      for (const prefix of rule.prefixes.map(parsePrefix)) if (prefix) ranges.set(prefix, true);
      this.#rules.set(rule.name.toLowerCase(), { ...rule, ranges });
    }
    // Not `declaredName`, since some of these send their bare name. A name within a contact address does not count.
    this.#names = new RegExp(`(?<![\\w./@-])(?:${[...this.#rules.keys()].join('|')})(?![\\w.@-])`, 'i');
  }

  /** `refusal` is what the request would get without these rules. */
  overrule(refusal: Refusal | undefined, address: string, url: string, agent: string, now: number) {
    if (refusal && !refusal.network) return refusal;
    const crawler = this.#names.exec(agent.slice(0, MAX_AGENT))?.[0].toLowerCase();
    const rule = crawler && this.#rules.get(crawler);
    if (!rule) return refusal;
    const { name, action, reason, ranges } = rule;
    if (action === 'allow') return refusal && ranges.lookup(address) ? undefined : refusal;
    // A challenge would be a way out for a name that is refused for its conduct.
    if (this.#isExempt(address, url) || (action === 'challenge' && refusal)) return refusal;
    const until = now + FOR_EVER;
    if (action === 'refuse') return { address, until, network: { key: name, reason, crawler } };
    return { address, until, network: { key: name, reason }, challenged: true as const };
  }
}
