import { readFileSync } from 'node:fs';
import { Redis, type RedisOptions } from 'ioredis';
import { formatEndpoint } from '../config/fields.ts';
import type { Config } from '../config/schema.ts';
import type { RedisAddress } from './url.ts';

/** The Redis that `redis_url` names, with the certificate from `redis_ca_file`. */
export function configuredRedis({ global }: Config): RedisAddress | undefined {
  if (!global.redis_url || !global.redis_ca_file) return global.redis_url;
  return { ...global.redis_url, ca: readFileSync(global.redis_ca_file, 'utf8') };
}

/** For messages; it holds no credentials. */
export function describeRedis({ socket, servers }: RedisAddress): string {
  return socket ?? servers.map(formatEndpoint).join(',');
}

function locate({ socket, servers, master, tls, ca }: RedisAddress): RedisOptions {
  if (socket) return { path: socket };
  const secure = tls ? { ca } : undefined;
  if (!master) return { ...servers[0], tls: secure };
  return {
    sentinels: servers,
    name: master,
    tls: secure,
    sentinelTLS: secure,
    enableTLSForSentinelMode: tls,
    failoverDetector: true,
    sentinelRetryStrategy: () => 500,
    sentinelCommandTimeout: 2000,
  };
}

/**
 * A connection that reconnects for ever. Commands wait while Redis is away, as BullMQ's workers require;
 * pass `enableOfflineQueue: false` to fail fast instead. End it with `disconnect()`.
 */
export function connectRedis(address: RedisAddress, options: RedisOptions = {}): Redis {
  const redis = new Redis({
    ...locate(address),
    db: address.db,
    username: address.username,
    password: address.password,
    maxRetriesPerRequest: null,
    connectTimeout: 4000,
    keepAlive: 5000,
    // The jitter spreads out a fleet that reconnects all at once.
    retryStrategy: (attempt) => Math.min(attempt * 100, 1000) * (1 + Math.random()),
    reconnectOnError: ({ message }) => message.startsWith('READONLY'),
    ...options,
  });
  // Without a listener ioredis prints each failed attempt.
  redis.on('error', () => {});
  return redis;
}
