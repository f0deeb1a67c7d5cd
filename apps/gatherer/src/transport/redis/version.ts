import type { RedisAddress } from '@bad-ips/core/net/endpoint';
import { RedisUnreachable, withRedis } from '@bad-ips/core/platform/redis';
import { requireRecentServer } from '@bad-ips/core/platform/redis-version';

/** A Redis that is away stops no start; the daemon's connection checks it when it comes. */
export async function refuseOldRedis(address: RedisAddress): Promise<void> {
  try {
    await withRedis(address, requireRecentServer);
  } catch (error) {
    if (!(error instanceof RedisUnreachable)) throw error;
  }
}
