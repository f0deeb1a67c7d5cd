import { openSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { createSecureContext, type SecureContext } from 'node:tls';
import { Redis, type RedisOptions } from 'ioredis';
import type { RedisAddress } from '../net/endpoint.ts';
import { formatEndpoint } from '../net/endpoint.ts';
import { describeError, UserError } from '../text/user-error.ts';
import type { Log } from './log.ts';
import { requireRecentServer } from './redis-version.ts';
import type { Service } from './service.ts';

export class RedisUnreachable extends UserError {}

/** For messages; it holds no credentials. */
export function describeRedis({ socket, servers }: RedisAddress): string {
  return socket ?? servers.map(formatEndpoint).join(',');
}

const LONGEST_SOCKET_PATH = 107;
const folderHandles = new Map<string, number>();

/** The kernel limits a socket's path, so one in a deep state folder is reached through a handle on that folder. */
function shortPath(socket: string): string {
  if (Buffer.byteLength(socket) <= LONGEST_SOCKET_PATH) return socket;
  const handle = folderHandles.get(socket) ?? openSync(dirname(socket), 'r');
  folderHandles.set(socket, handle);
  return `/proc/self/fd/${handle}/${basename(socket)}`;
}

const trusted = new Map<string | undefined, SecureContext>();

/** Made once, since making it takes longer than an attempt to connect does. */
function trusting(ca: string | undefined): SecureContext {
  const context = trusted.get(ca) ?? createSecureContext({ ca });
  trusted.set(ca, context);
  return context;
}

function locate({ socket, servers, master, tls, ca }: RedisAddress): RedisOptions {
  if (socket) return { path: shortPath(socket) };
  const secure = tls ? { secureContext: trusting(ca) } : undefined;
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

/** The jitter spreads out a fleet that reconnects all at once. */
export function retryDelay(attempt: number): number {
  return Math.min(attempt * 100, 1000) * (1 + Math.random());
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
    disableClientInfo: true,
    disconnectTimeout: 100,
    retryStrategy: retryDelay,
    reconnectOnError: ({ message }) => message.startsWith('READONLY'),
    ...options,
  });
  // Without a listener ioredis prints each failed attempt.
  redis.on('error', () => {});
  return redis;
}

/** For a command that needs Redis now: one attempt, and the reason if it fails. */
export async function withRedis<Result>(
  address: RedisAddress,
  work: (redis: Redis) => Promise<Result>,
): Promise<Result> {
  const once = { retryStrategy: null, sentinelRetryStrategy: () => null, commandTimeout: 5000 };
  const redis = connectRedis(address, { ...once, lazyConnect: true });
  let cause: unknown;
  redis.on('error', (error) => {
    cause ??= error;
  });
  try {
    await redis.connect().catch((error) => {
      throw new RedisUnreachable(`cannot reach Redis at ${describeRedis(address)}: ${describeError(cause ?? error)}`);
    });
    return await work(redis);
  } finally {
    redis.disconnect();
  }
}

export interface WatchedRedis extends Service {
  redis: Redis;
  /** Why the connection is down or of no use, while it is. */
  problem(): string | undefined;
}

/** A daemon's main connection, which logs once when it is lost and once when it is back. */
export function watchRedis(address: RedisAddress, log: Log, options: RedisOptions): WatchedRedis {
  const redis = connectRedis(address, options);
  let problem: string | undefined;
  redis.on('error', (error) => {
    const first = problem === undefined;
    problem = `cannot reach Redis at ${describeRedis(address)}: ${describeError(error)}`;
    if (first) log.warn(problem);
  });
  redis.on('ready', () => {
    if (problem) log.info('Redis is back');
    problem = undefined;
    requireRecentServer(redis).catch((error) => {
      problem = describeError(error);
      log.error(problem);
    });
  });
  return { redis, problem: () => problem, stop: () => redis.disconnect() };
}
