import { deflateSync, inflateSync } from 'node:zlib';
import type { RedisAddress } from '../net/endpoint.ts';
import { UserError } from '../text/user-error.ts';
import type { KeyPair } from './signing.ts';

export type MemberRole = 'hunter' | 'worker';

/** All that a hunter or worker needs to join a fleet. */
export interface Token {
  name: string;
  role: MemberRole;
  keys: KeyPair;
  gathererKey: string;
  /** Holds the member's own Redis user, never the gatherer's. */
  redis: RedisAddress;
}

const PREFIX = 'badips1_';

export function formatToken(token: Token): string {
  return PREFIX + deflateSync(JSON.stringify(token)).toString('base64url');
}

/** zlib's checksum catches a token that was cut or mistyped. */
export function parseToken(text: string, role: MemberRole): Token {
  let token: Token | undefined;
  try {
    if (text.startsWith(PREFIX)) {
      token = JSON.parse(inflateSync(Buffer.from(text.slice(PREFIX.length), 'base64url')).toString());
    }
  } catch {
    // Reported below, like a wrong prefix.
  }
  if (!token) throw new UserError('the token is damaged or cut off; copy the whole line that `bad_ips enroll` printed');
  if (token.role !== role) throw new UserError(`this token is for a ${token.role}, not for a ${role}`);
  return token;
}

/** `redis_url` says where Redis is, if it is set; the token's user logs in unless the URL names its own. */
export function memberRedis(token: Token, configured: RedisAddress | undefined): RedisAddress {
  if (!configured) return token.redis;
  const { username, password, ca } = token.redis;
  return { ca, ...(configured.password ? {} : { username, password }), ...configured };
}
