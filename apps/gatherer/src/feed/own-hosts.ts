import type { RedisAddress } from '@bad-ips/core/net/endpoint';
import { ownAddresses, redisAddresses } from '@bad-ips/core/trust/host-addresses';
import type { Gatherer } from '../gatherer.ts';

/** The keys of allow entries that the gatherer keeps by itself. They are not targets, so no command removes them. */
const KEYS = ["the gatherer's config", "the gatherer's host", "Redis's host"] as const;

export function isOwnHostsEntry(key: string): boolean {
  return KEYS.some((each) => each === key);
}

function publish({ feed }: Gatherer, key: (typeof KEYS)[number], prefixes: readonly string[]): void {
  if (prefixes.length === 0) feed.remove('allow', key);
  else feed.put({ kind: 'allow', key, reason: key, prefixes: [...prefixes].sort() });
}

/** Tells the fleet never to block the gatherer, Redis, or what the gatherer's config protects. */
export async function publishOwnHosts(gatherer: Gatherer, redis: RedisAddress): Promise<void> {
  const { never_block_cidrs, trusted_proxies } = gatherer.config.global;
  publish(gatherer, "the gatherer's config", [...never_block_cidrs, ...trusted_proxies]);
  publish(gatherer, "the gatherer's host", ownAddresses());
  // While the name does not resolve, the last known addresses stay.
  const addresses = await redisAddresses(redis).catch(() => undefined);
  if (addresses && gatherer.db.open) publish(gatherer, "Redis's host", addresses);
}
