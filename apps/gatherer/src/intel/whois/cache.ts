import { targetOf } from '@bad-ips/core/net/address';
import { formatPrefix, parsePrefix, prefixAround } from '@bad-ips/core/net/prefix';
import { sql } from '@bad-ips/core/platform/database';
import type { Gatherer } from '../../gatherer.ts';
import type { WhoisRecord } from './record.ts';

/** The narrowest cached block that holds the address. */
export function cachedWhois({ db, now }: Gatherer, address: string): WhoisRecord | undefined {
  const host = parsePrefix(address);
  if (!host) return undefined;
  const find = sql<{ whois_data: string }>(db, 'SELECT whois_data FROM whois_cache WHERE cidr = ? AND expires_at > ?');
  for (let length = host.length; length > 0; length--) {
    const row = find.get(formatPrefix(prefixAround(host.family, host.first, length)), now());
    if (row) return JSON.parse(row.whois_data);
  }
  return undefined;
}

/** Keeps the record for its whole block, and beside the review of the address that was asked about. */
export function cacheWhois({ db, now, config }: Gatherer, address: string, record: WhoisRecord): void {
  const insert = sql(db, 'INSERT OR REPLACE INTO whois_cache VALUES (?, ?, ?, ?, ?, ?)');
  const { cidrs, countryCode = null, organization = null } = record;
  const expires = now() + config.reporting.whois_cache_ttl;
  for (const cidr of cidrs) insert.run(cidr, JSON.stringify(record), countryCode, organization, now(), expires);
  sql(db, 'UPDATE ip_analysis SET whois_data = ? WHERE ip = ?').run(JSON.stringify(record), targetOf(address));
}
