import type { Config } from '@bad-ips/core/config/schema';

export interface Origin {
  asn?: number;
  asName?: string;
  /** The announced prefix that holds the address. */
  prefix?: string;
  countryCode?: string;
}

export interface AsFacts {
  name?: string;
  /** bgp.tools' class. Undefined when no class list is at hand. */
  class?: 'Content' | 'Eyeball' | 'Carrier' | 'T1' | 'Unknown';
  /** Undefined when no true count of routes is at hand. */
  routes?: number;
}

/** What local data says about addresses and ASes. It never waits for the network, and loads its tables on first use. */
export interface Routing {
  originOf(address: string): Origin;
  describe(asn: number): AsFacts;
  prefixesOf(asn: number): string[];
}

export function openRouting(_config: Config): Routing {
  return { originOf: () => ({}), describe: () => ({}), prefixesOf: () => [] };
}
