import { randomBytes } from 'node:crypto';
import { hostname } from 'node:os';
import type { RedisAddress } from '@bad-ips/core/net/endpoint';
import { RedisUnreachable, withRedis } from '@bad-ips/core/platform/redis';
import { generateKeys } from '@bad-ips/core/protocol/signing';
import type { MemberRole, Token } from '@bad-ips/core/protocol/token';
import { describeError, UserError } from '@bad-ips/core/text/user-error';
import type { Redis } from 'ioredis';
import type { DecisionParts } from '../orders/decisions.ts';
import { decide } from '../orders/decisions.ts';
import type { State } from '../store/state.ts';
import { gathererRedis } from './redis/address.ts';
import { certificateFor } from './redis/certificate.ts';
import { createUser, credentialsOf, removeUser } from './redis/users.ts';
import { refuseOldRedis } from './redis/version.ts';

/** Names go into Redis's key patterns, so they hold no wildcard. */
const NAME = /^[a-z0-9][\w.-]{0,62}$/i;

export function checkName(name: string): void {
  if (!NAME.test(name)) throw new UserError('a name has up to 63 letters, digits, dots, dashes and underscores');
}

type EnrollParts = Pick<State, 'keys' | 'meta' | 'writing'> & DecisionParts;

export function usesAcl({ config }: Pick<State, 'config'>): boolean {
  return config.gatherer.redis_acl || !config.global.redis_url;
}

/** Where members find Redis, without the gatherer's own credentials. */
function publicRedis(parts: Pick<State, 'config' | 'keys' | 'meta' | 'writing'>): RedisAddress {
  const { redis_listen } = parts.config.gatherer;
  if (redis_listen && !parts.config.global.redis_url) {
    return { servers: [redis_listen], tls: true, ca: certificateFor(parts, redis_listen.host).certificate };
  }
  return { ...gathererRedis(parts), username: undefined, password: undefined };
}

/** Gives a notice if Redis is away: the daemon makes the same change once it connects. */
async function changeUsers(
  parts: Pick<State, 'config' | 'keys'>,
  change: (redis: Redis) => Promise<void>,
): Promise<string[]> {
  try {
    if (usesAcl(parts)) await withRedis(gathererRedis(parts), change);
    return [];
  } catch (error) {
    if (error instanceof RedisUnreachable)
      return ['Redis is not reachable now; the gatherer updates its users when it connects.'];
    await refuseOldRedis(gathererRedis(parts));
    const cure = 'It needs the right to run ACL SETUSER; on a managed Redis set redis_acl = 0';
    throw new UserError(`Redis refused to change its users (${describeError(error)}). ${cure}`);
  }
}

function addMember(parts: EnrollParts, name: string, role: MemberRole, salt: string, actor: string) {
  const keys = generateKeys();
  decide(parts, actor, { action: 'enroll', target: name, role, publicKey: keys.publicKey, salt });
  return { name, role, keys, gathererKey: parts.keys.publicKey };
}

function newSalt(): string {
  return randomBytes(8).toString('hex');
}

export async function enroll(
  parts: EnrollParts,
  name: string,
  { role = 'hunter', actor }: { role?: MemberRole; actor: string },
): Promise<{ token: Token; notices: string[] }> {
  checkName(name);
  const existing = parts.members.active(name);
  if (existing && existing.role !== role)
    throw new UserError(`${name} is enrolled as a ${existing.role}; revoke it first`);
  const account = { name, role, redis_salt: existing?.redis_salt ?? newSalt() };
  const redis = { ...publicRedis(parts), ...(usesAcl(parts) && credentialsOf(parts, account)) };

  const notices = await changeUsers(parts, (connection) => createUser(parts, connection, account));
  if (existing) notices.push(`${name} was enrolled before. Its old token stops working once the new one is used.`);
  if (redis.socket)
    notices.push('This token works on this host only. For other hosts, set redis_listen or redis_url first.');
  return { token: { ...addMember(parts, name, role, account.redis_salt, actor), redis }, notices };
}

export async function revoke(
  parts: EnrollParts,
  name: string,
  actor: string,
): Promise<{ withdrawn: string[]; notices: string[] }> {
  const member = parts.members.active(name);
  if (!member) throw new UserError(`no hunter or worker is enrolled as ${JSON.stringify(name)}`);
  const withdrawn = decide(parts, actor, { action: 'revoke', target: name });
  const notices = await changeUsers(parts, (redis) => removeUser(parts, redis, member)).catch((error) => [
    describeError(error),
  ]);
  return { withdrawn, notices };
}

/** The hunter that `up` runs beside the gatherer. It is enrolled on first use, and shares the gatherer's Redis login. */
export function ownHunterToken(parts: EnrollParts): Token {
  const { config, feed, meta } = parts;
  return feed.transact(() => {
    let member = meta.get('own_hunter');
    const name =
      config.hunter.name ??
      member?.name ??
      hostname()
        .replace(/[^\w.-]/g, '-')
        .slice(0, 63);
    if (!NAME.test(name)) throw new UserError(`${JSON.stringify(name)} cannot name a hunter; set name in [hunter]`);
    const enrolled = parts.members.active(name);
    if (member?.name !== name || enrolled?.public_key !== member.keys.publicKey) {
      member = addMember(parts, name, 'hunter', enrolled?.redis_salt ?? newSalt(), 'up');
      meta.set('own_hunter', member);
    }
    return { ...member, redis: gathererRedis(parts) };
  });
}
