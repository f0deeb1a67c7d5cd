import type { Config } from '@bad-ips/core/config/schema';
import { AllowList, allowedAs, configuredAllowed } from '@bad-ips/core/trust/allow-list';
import { PUBLISHED_RANGES } from '@bad-ips/core/trust/published-ranges';

/** The allow list of a hunter that has never heard from a gatherer. */
export function offlineAllowList(config: Config): AllowList {
  const published = PUBLISHED_RANGES.flatMap(({ key, prefixes }) => allowedAs(`a range of ${key}`, prefixes));
  return new AllowList([...published, ...configuredAllowed(config)]);
}

/** Says whether such a hunter believes an address's forwarded header. */
export function offlineProxies(config: Config): (ip: string) => boolean {
  const edges = PUBLISHED_RANGES.flatMap(({ kind, prefixes }) => (kind === 'proxy' ? prefixes : []));
  const proxies = new AllowList(allowedAs('a proxy', [...config.global.trusted_proxies, ...edges]));
  return (ip) => proxies.why(ip) !== undefined;
}
