import { addressOf } from '@bad-ips/core/net/target';
import { DAY } from '@bad-ips/core/text/duration';
import type { Decision, Ledger } from '../store/bouncers/ledger.ts';
import { asBan, asDeletion, isInForce } from './decision.ts';
import type { Filter } from './filter.ts';

/** Clients acknowledge nothing, so each change is in this many answers, in case one is lost. */
const REPEATS = 3;
/** No client clears its state at a start, so a full list also has the ends of this long. */
const RECENT = DAY;
/** ipset takes no timeout over 24.8 days. A longer ban is sent again in time. */
const LONGEST_TIMEOUT = 24 * DAY;
export const RENEWED_AFTER = 20 * DAY;

interface Poll {
  /** From the client's cursor; empty if it has none. */
  marks: readonly number[];
  full: boolean;
  filter: Filter;
  agent: string;
}

/**
 * The firewall bouncer keeps the timeout of a value that it holds, and deletes before it adds, so it gets a changed
 * ban in both lists. With nftables it knows a range by its first address, so a deletion may take another ban along.
 */
function forFirewall(ledger: Ledger, filter: Filter, added: Decision[], deleted: Decision[]) {
  const deletions = [...deleted, ...added.filter(({ former }) => former)];
  const bans = new Map(added.map((each) => [each.value, each]));
  for (const each of deletions.flatMap(({ value }) => ledger.startingAt(addressOf(value))))
    if (isInForce(each) && filter.matches(each.value, each.scenario)) bans.set(each.value, each);
  return { new: [...bans.values()].map((each) => asBan(each, LONGEST_TIMEOUT)), deleted: deletions.map(asDeletion) };
}

/** One answer of the stream, and the client's cursor once it has been written. */
export async function answerPoll(ledger: Ledger, poll: Poll): Promise<{ changes: object; marks: number[] }> {
  const { marks, full, filter, agent } = poll;
  const read = marks[0] ?? Number.POSITIVE_INFINITY;
  const { decisions, head } = await ledger.after(full ? 0 : read);
  const added: Decision[] = [];
  const deleted: Decision[] = [];
  for (const each of decisions) {
    const { value, scenario, former, seq, until } = each;
    const matches = filter.matches(value, scenario);
    // A client that filters by scenario must also hear of a ban that has left its filter.
    const mayHold = matches || former.split(' ').some((earlier) => earlier && filter.matches(value, earlier));
    if (matches && isInForce(each)) added.push(each);
    else if (mayHold && (seq > read || until > Date.now() - RECENT)) deleted.push(each);
  }
  const changes = agent.startsWith('crowdsec-firewall-bouncer')
    ? forFirewall(ledger, filter, added, deleted)
    : { new: added.map((each) => asBan(each)), deleted: deleted.map(asDeletion) };
  return { changes, marks: full ? [head] : [...marks, head].slice(-REPEATS) };
}
