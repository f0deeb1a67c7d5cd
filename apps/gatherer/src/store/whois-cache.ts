import { formatPrefix, parsePrefix, prefixAround } from '@bad-ips/core/net/prefix';
import { Tables } from './tables.ts';

/** A registered block. Its text comes from whoever holds the block, and is hostile. */
export interface WhoisRecord {
  cidrs: string[];
  organization?: string;
  countryCode?: string;
  asn?: number;
}

/** `whois_cache`. */
export class WhoisCache extends Tables {
  /** The narrowest cached block that holds the address. */
  around(address: string): WhoisRecord | undefined {
    const host = parsePrefix(address);
    if (!host) return undefined;
    const find = this.sql<{ whois_data: string }>(
      'SELECT whois_data FROM whois_cache WHERE cidr = ? AND expires_at > ?',
    );
    for (let length = host.length; length > 0; length--) {
      const row = find.get(formatPrefix(prefixAround(host.family, host.first, length)), this.now());
      if (row) return JSON.parse(row.whois_data);
    }
    return undefined;
  }

  put(record: WhoisRecord): void {
    const insert = this.sql('INSERT OR REPLACE INTO whois_cache VALUES (?, ?, ?, ?, ?, ?)');
    const { cidrs, countryCode = null, organization = null } = record;
    const now = this.now();
    const expires = now + this.config.reporting.whois_cache_ttl;
    for (const cidr of cidrs) insert.run(cidr, JSON.stringify(record), countryCode, organization, now, expires);
  }
}
