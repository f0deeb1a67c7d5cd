import { AllowList, allowedAs, configuredAllowed } from '@bad-ips/core/address/allow-list';
import { PUBLISHED_RANGES } from '@bad-ips/core/address/published-ranges';
import type { Config } from '@bad-ips/core/config/schema';
import { createDetection, type Detection } from '@bad-ips/hunter/detectors/detection';

/** Detection and the allow list of a hunter that has never heard from a gatherer. */
export function offlineHunter(config: Config, countedOnly = false): { detection: Detection; allowList: AllowList } {
  const published = PUBLISHED_RANGES.flatMap(({ key, prefixes }) => allowedAs(`a range of ${key}`, prefixes));
  const edges = PUBLISHED_RANGES.flatMap(({ kind, prefixes }) => (kind === 'proxy' ? prefixes : []));
  const proxies = new AllowList(allowedAs('a proxy', [...config.global.trusted_proxies, ...edges]));
  return {
    detection: createDetection(config, { countedOnly, isTrustedProxy: (ip) => proxies.why(ip) !== undefined }),
    allowList: new AllowList([...published, ...configuredAllowed(config)]),
  };
}
