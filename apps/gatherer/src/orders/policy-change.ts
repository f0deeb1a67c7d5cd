import type { PolicyEntry } from '@bad-ips/core/protocol/policy';
import type { WithFeed } from '../feed/feed.ts';
import type { State } from '../store/state.ts';

const MOST_UNDONE = 20;

export interface PolicyChange {
  action: 'apply-policy' | 'undo-policy';
  group: string;
  /** Unset: the group has none from now on. */
  policy?: PolicyEntry;
}

export function changePolicy(parts: Pick<State, 'entries' | 'meta'> & WithFeed, change: PolicyChange): void {
  const { entries, feed, meta } = parts;
  const { action, group, policy } = change;
  const past = meta.get('past_policies') ?? [];
  const replaced = { group, policy: entries.get('policy', group) };
  meta.set('past_policies', action === 'undo-policy' ? past.slice(0, -1) : [...past, replaced].slice(-MOST_UNDONE));
  if (policy) feed.put(policy);
  else feed.remove('policy', group);
}
