import { randomInt } from 'node:crypto';
import type { Config } from '@bad-ips/core/config/schema';
import { learn, type Routing } from '@bad-ips/gatherer/api/routing';

/** Only documentation and benchmarking ranges and AS numbers, so that no real network is shown as an attacker. */
const FIRST_ASN = 64_497;
const NETWORKS = [
  { name: 'Example Broadband', country: 'US', prefix: '198.18.0.0/17' },
  { name: 'Sample Telecom', country: 'CN', prefix: '198.18.128.0/17' },
  { name: 'Placeholder Cable', country: 'BR', prefix: '198.19.0.0/18' },
  { name: 'Specimen Mobile', country: 'IN', prefix: '198.19.64.0/18' },
  { name: 'Fictional Telecom', country: 'DE', prefix: '198.19.128.0/17' },
  { name: 'Imaginary Hosting', country: 'NL', prefix: '203.0.113.0/24' },
  { name: 'Pretend Data Centre', country: 'US', prefix: '198.51.100.0/24' },
];

/** An address in 198.18.0.0/15. The lower ones are likelier, as real attacks have favourite networks. */
export function attacker(): string {
  const subnet = Math.floor(Math.random() ** 1.5 * 512);
  return `198.${18 + (subnet >> 8)}.${subnet % 256}.${randomInt(1, 255)}`;
}

export function inventRoutes(config: Config): void {
  for (const [i, { name, prefix }] of NETWORKS.entries())
    learn(config, { asn: FIRST_ASN + i, name, prefixes: [prefix] });
}

/** Countries come from an MMDB file, which has none for those ranges. */
export function inventCountries(routing: Routing): void {
  const { originOf } = routing;
  routing.originOf = (address) => {
    const origin = originOf(address);
    return { ...origin, countryCode: NETWORKS[(origin.asn ?? 0) - FIRST_ASN]?.country };
  };
}
