import { createHmac } from 'node:crypto';
import { join } from 'node:path';
import { configuredRedis } from '@bad-ips/core/config/configured-redis';
import { roleDir } from '@bad-ips/core/config/state-dir';
import type { RedisAddress } from '@bad-ips/core/net/endpoint';
import type { State } from '../../store/state.ts';

export const PRIVATE_SOCKET = 'redis.sock';

/** Passwords follow from the gatherer's key, so that Redis's users can be made again from the database alone. */
export function derivePassword({ keys }: Pick<State, 'keys'>, label: string): string {
  return createHmac('sha256', keys.secretKey).update(`redis ${label}`).digest('hex').slice(0, 40);
}

/** How the gatherer itself reaches Redis. */
export function gathererRedis(parts: Pick<State, 'config' | 'keys'>): RedisAddress {
  const socket = join(roleDir(parts.config, 'gatherer'), PRIVATE_SOCKET);
  return configuredRedis(parts.config) ?? { socket, servers: [], password: derivePassword(parts, 'default') };
}
