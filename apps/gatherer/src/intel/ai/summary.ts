import type { Case, Review } from '@bad-ips/scoring/review/confidence';
import { MAX_SUMMARY_BYTES } from './prompt.ts';

const MAX_EVENTS = 40;

function pseudonyms(prefix: string): (name: string) => string {
  const given = new Map<string, string>();
  return (name) => {
    const pseudonym = given.get(name) ?? `${prefix}${given.size + 1}`;
    given.set(name, pseudonym);
    return pseudonym;
  };
}

/** What the AI is told. No text that the client chose is in it: people type passwords as names, and attackers orders. */
export function summarise({ now, evidence, earlierBlocks }: Case, { confidence, factors }: Review): string {
  const account = pseudonyms('account');
  const host = pseudonyms('host');
  const events = evidence.slice(-MAX_EVENTS).map(({ at, hunter, rule, kind, user, unknownUser }) => ({
    seconds_ago: Math.round((now - at) / 1000),
    host: host(hunter),
    rule,
    kind,
    account: user === undefined ? undefined : account(user),
    no_such_account: unknownUser || undefined,
  }));
  const summary = { rule_based_confidence: confidence, factors: [...factors], earlier_blocks: earlierBlocks, events };
  while (Buffer.byteLength(JSON.stringify(summary)) > MAX_SUMMARY_BYTES) {
    if (!events.shift()) summary.factors.pop();
  }
  return JSON.stringify(summary);
}
