import { asNumberOf, isWithin } from '@bad-ips/core/net/target';
import { sql } from '@bad-ips/core/platform/database';
import { decay } from '@bad-ips/scoring/networks/visitor';
import type { Gatherer } from '../gatherer.ts';
import { atlasOf } from './visitors.ts';

export interface NetworkRow {
  /** A CIDR, or `AS64500`. */
  network: string;
  asn: number | null;
  name: string | null;
  kind: string;
  /** Where its route came from. */
  source: string;
  badness: number;
  threshold: number;
  /** Distinct addresses that misbehaved. */
  addresses: number;
  blocked: boolean;
  until: number | null;
  dropped: boolean;
  reasons: string[];
}

type StoredRow = Omit<NetworkRow, 'blocked' | 'until' | 'dropped' | 'reasons'> & { reasons: string; at: number };

/** The prefix table: blocked networks first, then by badness as it stands now. */
export function listNetworks(gatherer: Gatherer, limit = Number.POSITIVE_INFINITY): NetworkRow[] {
  const { db, config, entries, routing, now } = gatherer;
  const blocks = new Map(entries.list('network').map((entry) => [entry.key, entry]));
  const ordered = sql<{ network: string }>(db, 'SELECT network FROM network_blocks WHERE scope IS NULL')
    .all()
    .map(({ network }) => network);
  const stored = new Map(
    sql<StoredRow>(
      db,
      'SELECT network, asn, name, kind, source, badness, threshold, addresses, reasons, at FROM networks',
    )
      .all()
      .map((row) => [row.network, row]),
  );
  for (const network of blocks.keys()) {
    const asn = asNumberOf(network);
    if (!asn || stored.has(network)) continue;
    const { kind, threshold } = atlasOf(gatherer).networkOf(asn);
    const name = routing.describe(asn).name ?? null;
    const unseen = { source: 'operator', badness: 0, addresses: 0, reasons: '[]', at: 0 };
    stored.set(network, { network, asn, name, kind, threshold, ...unseen });
  }
  return [...stored.values()]
    .map(({ at, ...row }): NetworkRow => {
      const block = blocks.get(row.network) ?? blocks.get(`AS${row.asn}`);
      return {
        ...row,
        badness: Math.round(row.badness * decay(now() - at, config.robots.half_life)),
        blocked: block !== undefined,
        until: block?.until ?? null,
        dropped: block?.drop ?? false,
        reasons: [
          ...(block && ordered.includes(block.key) ? [`blocked by an operator: ${block.reason}`] : []),
          ...JSON.parse(row.reasons),
        ],
      };
    })
    .filter(({ blocked, badness }) => blocked || badness > 0)
    .sort((a, b) => Number(b.blocked) - Number(a.blocked) || b.badness - a.badness)
    .slice(0, limit);
}

/** The rows that concern an address, a CIDR or an AS, and every prefix that its AS announces. */
export function describeNetwork(gatherer: Gatherer, target: string): { networks: NetworkRow[]; prefixes: string[] } {
  const wanted = asNumberOf(target);
  const asn = wanted ?? atlasOf(gatherer).placeOf(target.split('/')[0] ?? target).asn;
  const concerns = ({ network, asn: its }: NetworkRow): boolean =>
    wanted || asNumberOf(network) ? its === asn : isWithin(network, target) || isWithin(target, network);
  return { networks: listNetworks(gatherer).filter(concerns), prefixes: gatherer.routing.prefixesOf(asn) };
}
