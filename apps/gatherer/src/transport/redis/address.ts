import { createHmac } from 'node:crypto';
import { join } from 'node:path';
import { roleDir } from '@bad-ips/core/config/state-dir';
import type { RedisAddress } from '@bad-ips/core/net/endpoint';
import { configuredRedis } from '@bad-ips/core/platform/redis';
import type { Gatherer } from '../../gatherer.ts';

export const PRIVATE_SOCKET = 'redis.sock';

/** Passwords follow from the gatherer's key, so that Redis's users can be made again from the database alone. */
export function derivePassword({ keys }: Gatherer, label: string): string {
  return createHmac('sha256', keys.secretKey).update(`redis ${label}`).digest('hex').slice(0, 40);
}

/** How the gatherer itself reaches Redis. */
export function gathererRedis(gatherer: Gatherer): RedisAddress {
  const socket = join(roleDir(gatherer.config, 'gatherer'), PRIVATE_SOCKET);
  return configuredRedis(gatherer.config) ?? { socket, servers: [], password: derivePassword(gatherer, 'default') };
}
