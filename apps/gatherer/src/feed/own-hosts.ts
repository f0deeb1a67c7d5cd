import type { RedisAddress } from '@bad-ips/core/net/endpoint';
import { ownAddresses, redisAddresses } from '@bad-ips/core/trust/host-addresses';
import type { State } from '../store/state.ts';
import type { WithFeed } from './feed.ts';

/** The keys of allow entries that the gatherer keeps by itself. They are not targets, so no command removes them. */
const KEYS = ["the gatherer's config", "the gatherer's host", "Redis's host"] as const;

export function isOwnHostsEntry(key: string): boolean {
  return KEYS.some((each) => each === key);
}

function publish({ feed }: WithFeed, key: (typeof KEYS)[number], prefixes: readonly string[]): void {
  if (prefixes.length === 0) feed.remove('allow', key);
  else feed.put({ kind: 'allow', key, reason: key, prefixes: [...prefixes].sort() });
}

/** Tells the fleet never to block the gatherer, Redis, or what the gatherer's config protects. */
export async function publishOwnHosts(
  parts: Pick<State, 'config' | 'isOpen'> & WithFeed,
  redis: RedisAddress,
): Promise<void> {
  const { never_block_cidrs, trusted_proxies } = parts.config.global;
  publish(parts, "the gatherer's config", [...never_block_cidrs, ...trusted_proxies]);
  publish(parts, "the gatherer's host", ownAddresses());
  // While the name does not resolve, the last known addresses stay.
  const addresses = await redisAddresses(redis).catch(() => undefined);
  if (addresses && parts.isOpen()) publish(parts, "Redis's host", addresses);
}
