import type { Config } from '@bad-ips/core/config/schema';
import { AllowList, allowedAs, configuredAllowed } from '@bad-ips/core/trust/allow-list';
import { proxyTest, trustedProxies } from '@bad-ips/core/trust/proxies';
import { PUBLISHED_RANGES } from '@bad-ips/core/trust/published-ranges';

/** The allow list of a hunter that has never heard from a gatherer. */
export function offlineAllowList(config: Config): AllowList {
  const published = PUBLISHED_RANGES.flatMap(({ key, prefixes }) => allowedAs(`a range of ${key}`, prefixes));
  return new AllowList([...published, ...configuredAllowed(config)]);
}

/** Says whether such a hunter believes an address's forwarded header. */
export function offlineProxies(config: Config): (ip: string) => boolean {
  return proxyTest(trustedProxies(config));
}
