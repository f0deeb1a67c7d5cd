import { isWidened, withoutShared } from '../net/shared.ts';
import type { Entry } from './feed.ts';

/** The entry without what it blocks of NAT64's and Teredo's ranges wholesale, or undefined if that is all. Operators' blocks stand. */
export function narrowed(entry: Entry): Entry | undefined {
  if (entry.kind === 'block') return entry.origin !== 'operator' && isWidened(entry.key) ? undefined : entry;
  if (entry.kind !== 'network') return entry;
  const prefixes = withoutShared(entry.prefixes);
  return prefixes.length > 0 ? { ...entry, prefixes } : undefined;
}
