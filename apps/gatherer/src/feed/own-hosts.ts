import type { RedisAddress } from '@bad-ips/core/net/endpoint';
import { ownAddresses, redisAddresses } from '@bad-ips/core/trust/host-addresses';
import { resolveEach, stillListed, withAddresses } from '@bad-ips/core/trust/named-hosts';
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

type Parts = Pick<State, 'config' | 'entries' | 'isOpen' | 'meta'> & WithFeed;

function publishConfig(parts: Parts): void {
  const { never_block_cidrs, trusted_proxies } = parts.config.global;
  const listed = [...never_block_cidrs, ...trusted_proxies].map((target) => ({ target }));
  const prefixes = withAddresses(listed, parts.meta.get('resolved')).map(({ target }) => target);
  publish(parts, "the gatherer's config", prefixes);
}

/** Hunters are sent addresses, never a name to resolve. */
export function resolveAllowed(parts: Parts): Promise<void> {
  const { config, entries, feed, meta } = parts;
  const configured = config.global.never_block_cidrs;
  return resolveEach([...configured, ...entries.list('allow').map(({ key }) => key)], (name, addresses) => {
    if (!parts.isOpen()) return;
    feed.transact(() => {
      const entry = entries.get('allow', name);
      if (entry) feed.put({ ...entry, prefixes: addresses });
      meta.update('resolved', stillListed({ ...meta.get('resolved'), [name]: addresses }, configured));
      publishConfig(parts);
    });
  });
}

/** Tells the fleet never to block the gatherer, Redis, or what the gatherer's config protects. */
export async function publishOwnHosts(parts: Parts, redis: RedisAddress): Promise<void> {
  publishConfig(parts);
  publish(parts, "the gatherer's host", ownAddresses());
  // While the name does not resolve, the last known addresses stay.
  const addresses = await redisAddresses(redis).catch(() => undefined);
  if (addresses && parts.isOpen()) publish(parts, "Redis's host", addresses);
}
