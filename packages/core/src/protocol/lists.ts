export const MOST_PREFIXES_A_PART = 2000;

/** One part of a subscribed list. Each travels in a message of its own, so that a block never waits behind a list. */
export interface ListEntry {
  kind: 'list';
  key: string;
  list: string;
  /** `challenge` concerns the guard alone. `exempt` has hunters overlook what the service logs. */
  action: 'block' | 'challenge' | 'exempt';
  /** Absent: every port. */
  service?: string;
  prefixes: string[];
  /** When the copy lapses, unless a fresher one comes. */
  until: number;
}

export interface HeldList {
  name: string;
  action: ListEntry['action'];
  service?: string;
  entries: number;
}

export function heldLists(parts: Iterable<ListEntry>): HeldList[] {
  const lists = new Map<string, HeldList>();
  for (const { list: name, action, service, prefixes } of parts)
    lists.set(name, { name, action, service, entries: prefixes.length + (lists.get(name)?.entries ?? 0) });
  return [...lists.values()];
}

/** All of a hunter's plain list while nothing is blocked, since an empty answer is taken for a broken one. */
export const NOTHING_BLOCKED = '# bad_ips blocks nothing\n';
