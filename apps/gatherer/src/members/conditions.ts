import type { KeyObject } from 'node:crypto';
import { sql } from '@bad-ips/core/platform/database';
import type { HunterStatus, OwnLists } from '@bad-ips/core/protocol/batch';
import { faultsOf, type HostFault } from '@bad-ips/core/protocol/faults';
import { type Purpose, unseal, verifyingKey } from '@bad-ips/core/protocol/signing';
import type { MemberRole } from '@bad-ips/core/protocol/token';
import { SECOND } from '@bad-ips/core/text/duration';
import type { Gatherer } from '../gatherer.ts';
import { limitedHunters } from '../blocks/rate-limit.ts';

/** Several missed heartbeats. */
const SILENT_AFTER = 30 * SECOND;

export interface Member {
  name: string;
  role: MemberRole;
  public_key: string;
  previous_key: string | null;
  redis_salt: string;
  enrolled_at: number;
  revoked_at: number | null;
  last_seen: number | null;
  serial: number;
  applied_seq: number;
  status: string | null;
}

export interface HunterCondition {
  name: string;
  lastSeen: number | null;
  silent: boolean;
  rateLimited: boolean;
  /** Feed messages that have not reached its firewall. */
  lag: number;
  status: HunterStatus | null;
  /** As of its last report. */
  faults: HostFault[];
}

export function activeMember({ db }: Gatherer, name: string): Member | undefined {
  return sql<Member>(db, 'SELECT * FROM members WHERE name = ? AND revoked_at IS NULL').get(name);
}

export function allMembers({ db }: Gatherer): Member[] {
  return sql<Member>(db, 'SELECT * FROM members ORDER BY name').all();
}

export function hunterConditions(gatherer: Gatherer): HunterCondition[] {
  const head = gatherer.feed.head().seq;
  const limited = new Set(limitedHunters(gatherer));
  return allMembers(gatherer)
    .filter(({ role, revoked_at }) => role === 'hunter' && revoked_at === null)
    .map(({ name, last_seen, applied_seq, status }) => ({
      name,
      lastSeen: last_seen,
      silent: (last_seen ?? 0) < gatherer.now() - SILENT_AFTER,
      rateLimited: limited.has(name),
      lag: Math.max(0, head - applied_seq),
      status: status === null ? null : JSON.parse(status),
      faults: faultsOf(JSON.parse(status ?? '{}')),
    }));
}

/** What each hunter's operator ordered for that host alone, as far as it is still in force. */
export function ownLists({ db, now }: Gatherer): (OwnLists & { hunter: string })[] {
  const lasts = ({ until }: { until?: number }): boolean => until === undefined || until > now();
  return sql<{ name: string; own_lists: string }>(
    db,
    'SELECT name, own_lists FROM members WHERE revoked_at IS NULL AND own_lists IS NOT NULL ORDER BY name',
  )
    .all()
    .map(({ name, own_lists }) => {
      const { allowed, prefixes }: OwnLists = JSON.parse(own_lists);
      return { hunter: name, allowed: allowed.filter(lasts), prefixes: prefixes.filter(lasts) };
    });
}

const keyObjects = new Map<string, KeyObject>();

function unsealWith(publicKey: string, purpose: Purpose, message: unknown): unknown {
  const key = keyObjects.get(publicKey) ?? verifyingKey(publicKey);
  keyObjects.set(publicKey, key);
  return unseal(key, purpose, message);
}

/** The body of a message that this member signed, or undefined. */
export function unsealFrom({ db }: Gatherer, member: Member, purpose: Purpose, message: unknown): unknown {
  const body = unsealWith(member.public_key, purpose, message);
  if (member.previous_key === null) return body;
  if (body === undefined) return unsealWith(member.previous_key, purpose, message);
  sql(db, 'UPDATE members SET previous_key = NULL WHERE name = ?').run(member.name);
  return body;
}
