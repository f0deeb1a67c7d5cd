import { spawnSync } from 'node:child_process';
import type { Redis } from 'ioredis';
import { UserError } from '../text/user-error.ts';

/** Members' rights are written with ACL selectors, which came in this version. */
export const LEAST_REDIS = 7;

export function isTooOld(version = ''): boolean {
  return Number.parseInt(version, 10) < LEAST_REDIS;
}

export function requireVersion(version: string | undefined): void {
  if (isTooOld(version)) {
    throw new UserError(`Redis ${version} is too old; upgrade to Redis ${LEAST_REDIS} or later`);
  }
}

/** A server that does not tell its version passes. */
export async function requireRecentServer(redis: Redis): Promise<void> {
  const info = await redis.info('server').catch(() => '');
  requireVersion(/^redis_version:(\S+)/m.exec(info)?.[1]);
}

/** Of the redis-server on the PATH. Undefined if there is none. */
export function installedVersion(): string | undefined {
  const { error, stdout } = spawnSync('redis-server', ['--version'], { encoding: 'utf8' });
  return error ? undefined : (/\bv=(\S+)/.exec(stdout)?.[1] ?? 'unknown');
}
