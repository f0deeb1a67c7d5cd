import { parsePrefix } from '@bad-ips/core/net/prefix';
import { isWithin, parseTarget } from '@bad-ips/core/net/target';
import type { ListedAllow, ListedBlock } from '@bad-ips/core/protocol/listing';

export interface Filters extends Partial<Pick<ListedBlock, 'target' | 'service' | 'origin' | 'scope' | 'flagged'>> {
  hunter?: string;
  search?: string;
}

/** A row must pass every filter. A target finds what lies inside it, and what covers it. */
export function rowTest(filters: Filters): (row: ListedAllow & Partial<ListedBlock>) => boolean {
  const { hunter, search } = filters;
  const wanted = filters.target === undefined ? undefined : parseTarget(filters.target);
  const holds = (outer: string, inner: string): boolean =>
    outer === inner || (parsePrefix(outer) !== undefined && isWithin(outer, inner));
  return (row) =>
    (['service', 'origin', 'scope', 'flagged'] as const).every((key) => !filters[key] || row[key] === filters[key]) &&
    (!hunter || (row.hunters ?? []).includes(hunter)) &&
    (!search || row.reason.toLowerCase().includes(search.toLowerCase())) &&
    (!wanted || holds(wanted, row.target) || holds(row.target, wanted));
}
