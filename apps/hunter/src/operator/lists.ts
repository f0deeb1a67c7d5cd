import type { Config } from '@bad-ips/core/config/schema';
import { listCovers } from '@bad-ips/core/protocol/list-covers';
import { heldLists } from '@bad-ips/core/protocol/lists';
import type { Cover } from '@bad-ips/core/protocol/why';
import { reachOf, roomForLists } from '../blocking/subscribed.ts';
import { readMeta } from '../store/meta.ts';
import type { HunterStore } from '../store/state.ts';

export function listsOnHost(config: Config, { db, mirror }: HunterStore) {
  const listening = readMeta(db, 'listening') ?? {};
  const lists = heldLists(mirror.entries.each('list')).map((list) => {
    const { action, service, entries } = list;
    const ports = action === 'block' ? reachOf(config, listening, service).ports : undefined;
    const where = ports ? ` (${ports.join(', ') || 'it has no port here'})` : '';
    return { ...list, ports, detail: `${action}${service ? ` at ${service}${where}` : ''}, ${entries} entries` };
  });
  const blocking = lists.filter(({ action }) => action === 'block');
  const wanted = blocking.reduce((sum, { entries, ports }) => sum + entries * (ports?.length ?? 1), 0);
  return { lists, listsFit: wanted <= roomForLists(config) };
}

/** A list for a service that has no port here, and is not on the web, covers nothing. */
export function listCoversOnHost(config: Config, { db, mirror }: HunterStore, address: string): Cover[] {
  const listening = readMeta(db, 'listening') ?? {};
  return listCovers(address, mirror.entries.each('list'), mirror.clockOffset).flatMap((cover): Cover[] => {
    if (cover.scope === 'all') return [cover];
    const { ports = [], offWeb } = reachOf(config, listening, cover.service);
    if (ports.length > 0) return [{ ...cover, ports }];
    return offWeb ? [] : [{ ...cover, enforcedBy: 'guard' }];
  });
}
