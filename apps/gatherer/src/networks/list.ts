import { asNumberOf, isWithin } from '@bad-ips/core/net/target';
import type { AgentEntry } from '@bad-ips/core/protocol/feed';
import { decay } from '@bad-ips/scoring/networks/visitor';
import type { WithRouting } from '../intel/routing/routing.ts';
import type { ListedNetwork } from '../store/prefix-table.ts';
import type { State } from '../store/state.ts';
import { atlasOf } from './visitors.ts';

export interface NetworkRow extends ListedNetwork {
  blocked: boolean;
  until: number | null;
  dropped: boolean;
}

export type NetworkListParts = Pick<State, 'config' | 'entries' | 'networkBlocks' | 'now' | 'prefixTable'> &
  WithRouting;

/** The prefix table: blocked networks first, then by badness as it stands now. */
export function listNetworks(parts: NetworkListParts, limit = Number.POSITIVE_INFINITY): NetworkRow[] {
  const { config, entries, networkBlocks, now, prefixTable, routing } = parts;
  const blocks = new Map(entries.list('network').map((entry) => [entry.key, entry]));
  const ordered = networkBlocks
    .all()
    .filter(({ scope }) => scope === null)
    .map(({ network }) => network);
  const stored = new Map(prefixTable.all().map((row) => [row.network, row]));
  for (const network of blocks.keys()) {
    const asn = asNumberOf(network);
    if (!asn || stored.has(network)) continue;
    const { kind, threshold } = atlasOf(parts).networkOf(asn);
    const name = routing.describe(asn).name ?? null;
    const unseen = { source: 'operator', badness: 0, addresses: 0, reasons: [], at: 0 };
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
          ...row.reasons,
        ],
      };
    })
    .filter(({ blocked, badness }) => blocked || badness > 0)
    .sort((a, b) => Number(b.blocked) - Number(a.blocked) || b.badness - a.badness)
    .slice(0, limit);
}

export type CrawlerRow = Pick<AgentEntry, 'name' | 'asn' | 'prefixes' | 'reason' | 'until'>;

/** The crawlers that are refused by name. */
export function listCrawlers({ entries }: Pick<State, 'entries'>): CrawlerRow[] {
  return entries
    .list('agent')
    .map(({ name, asn, prefixes, reason, until }) => ({ name, asn, prefixes, reason, until }));
}

/** The rows that concern an address, a CIDR or an AS, and every prefix that its AS announces. */
export function describeNetwork(
  parts: NetworkListParts,
  target: string,
): { networks: NetworkRow[]; crawlers: CrawlerRow[]; prefixes: string[] } {
  const wanted = asNumberOf(target);
  const asn = wanted ?? atlasOf(parts).placeOf(target.split('/')[0] ?? target).asn;
  const concerns = ({ network, asn: its }: NetworkRow): boolean =>
    wanted || asNumberOf(network) ? its === asn : isWithin(network, target) || isWithin(target, network);
  const crawlers = listCrawlers(parts).filter((row) =>
    wanted ? row.asn === wanted : row.prefixes.some((prefix) => isWithin(prefix, target) || isWithin(target, prefix)),
  );
  return { networks: listNetworks(parts).filter(concerns), crawlers, prefixes: parts.routing.prefixesOf(asn) };
}
