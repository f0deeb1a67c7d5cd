import { enclosing } from '../net/target.ts';
import type { ListEntry } from './lists.ts';
import type { Cover } from './why.ts';

/** For each list that holds all of `address`, its narrowest entry. */
export function listCovers(address: string, parts: Iterable<ListEntry>, clockOffset = 0): Cover[] {
  const around = enclosing(address);
  const wanted = new Set(around);
  const covers = new Map<string, Cover>();
  for (const { list, action, service, prefixes, until } of parts) {
    if (action !== 'block' && action !== 'challenge') continue;
    for (const target of prefixes.filter((prefix) => wanted.has(prefix))) {
      const other = covers.get(list);
      if (other && around.indexOf(other.target) < around.indexOf(target)) continue;
      covers.set(list, {
        target,
        origin: 'list',
        list,
        service: service ?? 'list',
        scope: service ? 'service' : 'all',
        reason: `on the list ${list}`,
        until: until - clockOffset,
        hosts: 'all',
        enforcedBy: action === 'block' ? 'firewall' : 'guard',
        lift: `bad_ips allow ${target}`,
      });
    }
  }
  return [...covers.values()];
}
