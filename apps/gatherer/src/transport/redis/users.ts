import { every, type Service } from '@bad-ips/core/platform/service';
import {
  channelOf,
  EVIDENCE_QUEUE,
  FEED_STREAM,
  inboxOf,
  jobIdOf,
  QUEUE_PREFIX,
  REVIEW_QUEUE,
  snapshotPageKey,
} from '@bad-ips/core/protocol/channels';
import type { Redis } from 'ioredis';
import type { Member } from '../../store/members.ts';
import type { State } from '../../store/state.ts';
import { derivePassword } from './address.ts';

type Account = Pick<Member, 'name' | 'role' | 'redis_salt'>;

/** The feed shares the connection, and Redis looks at every client for each user that it changes. */
const USERS_AT_ONCE = 100;

const CONNECTING = ['+hello', '+auth', '+ping', '+info', '+select', '+quit'];

/** A hunter can add its own jobs, and read the feed, snapshots and its own replies. It can delete nothing. */
function hunterRules(name: string, gathererKey: string): string[] {
  const queue = `${QUEUE_PREFIX}:${EVIDENCE_QUEUE}`;
  const channels = [FEED_STREAM, inboxOf(name)].map((stream) => `&${channelOf(stream, gathererKey)}`);
  return [
    `(+subscribe resetchannels ${channels.join(' ')})`,
    `(+xread %R~${FEED_STREAM} %R~${inboxOf(name)})`,
    `(+get %R~${snapshotPageKey('*')})`,
    // Each command inside BullMQ's script is checked again, against the rules below.
    `(+eval +evalsha ~${queue}:*)`,
    `(+exists +hget +hmset ~${queue}:${jobIdOf(name, '*')})`,
    `(+exists +hget +hmget +llen %R~${queue}:meta %R~${queue}:active)`,
    `(+incr ~${queue}:id)`,
    `(+lpush ~${queue}:wait)`,
    `(+zadd ~${queue}:marker)`,
    `(+xadd ~${queue}:events)`,
  ];
}

const WORKER_RULES = [
  `~${QUEUE_PREFIX}:${REVIEW_QUEUE}*`,
  ...['+@read', '+@write', '+eval', '+evalsha', '+client|setname', '-@dangerous', '-scan', '-randomkey', '+info'],
];

export function credentialsOf(parts: Pick<State, 'keys'>, { name, redis_salt }: Account) {
  return { username: `badips-${name}`, password: derivePassword(parts, `${name} ${redis_salt}`) };
}

/** A user's name and rules, as both ACL SETUSER and Redis's config file take them. */
export function describeUser(parts: Pick<State, 'keys'>, account: Account): string[] {
  const { username, password } = credentialsOf(parts, account);
  const rules = account.role === 'hunter' ? hunterRules(account.name, parts.keys.publicKey) : WORKER_RULES;
  return [username, 'reset', 'on', `>${password}`, ...CONNECTING, ...rules];
}

export async function createUser(parts: Pick<State, 'keys'>, redis: Redis, account: Account): Promise<void> {
  await redis.call('ACL', 'SETUSER', ...describeUser(parts, account));
}

/** Redis also closes the user's connections. */
export async function removeUser(parts: Pick<State, 'keys'>, redis: Redis, account: Account): Promise<void> {
  await redis.call('ACL', 'DELUSER', credentialsOf(parts, account).username);
}

/** Keeps Redis's users equal to the members. A restart or a failover loses them. */
export function keepUsers(parts: Pick<State, 'audit' | 'keys' | 'log' | 'members'>, redis: Redis): Service {
  let checkedAt: number | undefined;
  redis.on('close', () => {
    checkedAt = undefined;
  });
  return every(200, 'making Redis users (set redis_acl = 0 if this Redis forbids it)', parts.log, async () => {
    const decided = parts.audit.latest().number;
    if (redis.status !== 'ready' || decided === checkedAt) return;
    // Decisions are numbered from 1 again once all have aged out.
    const after = checkedAt !== undefined && checkedAt < decided ? checkedAt : undefined;
    const names = parts.members.namedAfter(after);
    while (names.length > 0) {
      // Each is read only now, so that a member who was revoked meanwhile gets no user back.
      const accounts = names.splice(0, USERS_AT_ONCE).flatMap((name) => parts.members.get(name) ?? []);
      await Promise.all(
        accounts.map((each) => (each.revoked_at === null ? createUser : removeUser)(parts, redis, each)),
      );
    }
    checkedAt = decided;
  });
}
