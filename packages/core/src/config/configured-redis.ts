import { readFileSync } from 'node:fs';
import type { RedisAddress } from '../net/endpoint.ts';
import type { Config } from './schema.ts';

/** The Redis that `redis_url` names, with the certificate from `redis_ca_file`. */
export function configuredRedis({ global }: Config): RedisAddress | undefined {
  if (!global.redis_url || !global.redis_ca_file) return global.redis_url;
  return { ...global.redis_url, ca: readFileSync(global.redis_ca_file, 'utf8') };
}
