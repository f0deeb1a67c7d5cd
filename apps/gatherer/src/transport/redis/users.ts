import { sql } from '@bad-ips/core/platform/database';
import { every, type Service } from '@bad-ips/core/platform/service';
import {
  EVIDENCE_QUEUE,
  FEED_STREAM,
  inboxOf,
  jobIdOf,
  QUEUE_PREFIX,
  REVIEW_QUEUE,
  snapshotPageKey,
} from '@bad-ips/core/protocol/channels';
import type { Redis } from 'ioredis';
import { allMembers, type Member } from '../../members/conditions.ts';
import type { Gatherer } from '../../gatherer.ts';
import { derivePassword } from './address.ts';

type Account = Pick<Member, 'name' | 'role' | 'redis_salt'>;

const CONNECTING = ['+hello', '+auth', '+ping', '+info', '+select', '+quit'];

/** A hunter can add its own jobs, and read the feed, snapshots and its own replies. It can delete nothing. */
function hunterRules(name: string): string[] {
  const queue = `${QUEUE_PREFIX}:${EVIDENCE_QUEUE}`;
  return [
    `(+xread %R~${FEED_STREAM} %R~${inboxOf(name)})`,
    `(+get %R~${snapshotPageKey('*')})`,
    // Each command inside BullMQ's script is checked again, against the rules below.
    `(+eval +evalsha ~${queue}:*)`,
    `(+exists +hmset ~${queue}:${jobIdOf(name, '*')})`,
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

export function credentialsOf(gatherer: Gatherer, { name, redis_salt }: Account) {
  return { username: `badips-${name}`, password: derivePassword(gatherer, `${name} ${redis_salt}`) };
}

export async function createUser(gatherer: Gatherer, redis: Redis, account: Account): Promise<void> {
  const { username, password } = credentialsOf(gatherer, account);
  const rules = account.role === 'hunter' ? hunterRules(account.name) : WORKER_RULES;
  await redis.call('ACL', 'SETUSER', username, 'reset', 'on', `>${password}`, ...CONNECTING, ...rules);
}

/** Redis also closes the user's connections. */
export async function removeUser(gatherer: Gatherer, redis: Redis, account: Account): Promise<void> {
  await redis.call('ACL', 'DELUSER', credentialsOf(gatherer, account).username);
}

/** Keeps Redis's users equal to the members. A restart or a failover loses them. */
export function keepUsers(gatherer: Gatherer, redis: Redis): Service {
  const written = new Map<string, string>();
  let checkedAt: number | undefined;
  redis.on('close', () => {
    written.clear();
    checkedAt = undefined;
  });
  return every(200, 'making Redis users (set redis_acl = 0 if this Redis forbids it)', gatherer.log, async () => {
    const decided = sql<{ id: number }>(gatherer.db, 'SELECT max(rowid) AS id FROM decisions').get()?.id ?? 0;
    if (redis.status !== 'ready' || decided === checkedAt) return;
    await Promise.all(
      allMembers(gatherer).map(async (member) => {
        const wanted = member.revoked_at === null ? `${member.role} ${member.redis_salt}` : 'revoked';
        if (written.get(member.name) === wanted) return;
        await (member.revoked_at === null ? createUser : removeUser)(gatherer, redis, member);
        written.set(member.name, wanted);
      }),
    );
    checkedAt = decided;
  });
}
