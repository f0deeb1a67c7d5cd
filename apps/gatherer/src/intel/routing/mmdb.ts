import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Config } from '@bad-ips/core/config/schema';
import { describeError, UserError } from '@bad-ips/core/text/user-error';
import { AS_CLASSES, type AsFacts } from './as-directory.ts';

const require = createRequire(import.meta.url);
const CACHED_RECORDS = 20_000;

/** The fields of MaxMind's files, ip-location-db's and asn.mmdb. */
interface MmdbRecord {
  country?: { iso_code?: string };
  registered_country?: { iso_code?: string };
  country_code?: string;
  autonomous_system_number?: number;
  autonomous_system_organization?: string;
  asn_id?: string;
  asn_name?: string;
  classification?: string;
}

export function bundledCountryFile(): string {
  return require.resolve('@ip-location-db/geo-whois-asn-country-mmdb/geo-whois-asn-country.mmdb');
}

export class Mmdb {
  readonly #reader: import('maxmind').Reader<import('maxmind').Response>;

  constructor(file: Buffer) {
    // Loaded here, because a replay that asks for no country should not pay for it.
    const { Reader }: typeof import('maxmind') = require('maxmind');
    const records = new Map<string | number, unknown>();
    const set = (offset: string | number, record: unknown): void => {
      if (records.size >= CACHED_RECORDS) records.clear();
      records.set(offset, record);
    };
    this.#reader = new Reader(file, { cache: { get: (offset) => records.get(offset), set } });
  }

  countryOf(address: string): string | undefined {
    return this.networkOf(address).country;
  }

  /** The country, and the length of the prefix in the file's tree that has it. */
  networkOf(address: string): { country?: string; length: number } {
    const [record, length] = this.#find(address);
    return {
      country: record?.country?.iso_code ?? record?.country_code ?? record?.registered_country?.iso_code,
      length,
    };
  }

  /** `length` is that of the match in the file's tree, which need not be a route's. */
  asOf(address: string): { asn: number; length: number; facts: AsFacts } | undefined {
    const [record, length] = this.#find(address);
    const asn = Number(record?.autonomous_system_number ?? String(record?.asn_id).replace(/^AS/i, ''));
    if (!record || !(asn > 0)) return undefined;
    const name = record.autonomous_system_organization ?? record.asn_name;
    const asClass = AS_CLASSES.find((each) => record.classification?.startsWith(each));
    return { asn, length, facts: { name: name === 'Unknown' ? undefined : name, class: asClass } };
  }

  #find(address: string): [MmdbRecord | null, number] {
    // An IPv4 file would read the first 32 bits of an IPv6 address as its own.
    if (this.#reader.metadata.ipVersion === 4 && address.includes(':')) return [null, 0];
    return this.#reader.getWithPrefixLength(address) as [MmdbRecord | null, number];
  }
}

/** Look-ups pass over a file that cannot be read, so the daemon asks this at its start. */
export function checkMmdbFiles({ routing }: Config): void {
  for (const key of ['asn_mmdb', 'country_mmdb'] as const) {
    try {
      if (routing[key]) new Mmdb(readFileSync(routing[key]));
    } catch (error) {
      throw new UserError(`${key} is not a readable MMDB file: ${describeError(error)}`);
    }
  }
}
