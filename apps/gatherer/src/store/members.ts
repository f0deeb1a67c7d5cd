import type { HunterStatus, OwnLists } from '@bad-ips/core/protocol/batch';
import type { MemberRole } from '@bad-ips/core/protocol/token';
import { HOUR } from '@bad-ips/core/text/duration';
import { Tables } from './tables.ts';

/** Only a reinstall makes a new outbox, so a hunter with more is making them up. */
const OUTBOXES_KEPT = 100;
const PAST_LIMIT = `window_start > :now - ${HOUR} AND window_blocks >= :limit`;
const ACTIVE_HUNTERS = "members WHERE role = 'hunter' AND revoked_at IS NULL";

/** For a row with a `hunter` column; it takes `:now` and `:limit`. */
export const TRUSTED_HUNTER = `NOT EXISTS (SELECT 1 FROM members WHERE name = hunter AND ${PAST_LIMIT})`;

/** For a row with a `hunter` column: its hunter was not revoked after the row's `time`. */
export function notDoubted(time: string): string {
  return `NOT EXISTS (SELECT 1 FROM members WHERE name = hunter AND doubted_until >= ${time})`;
}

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

type LastReport = Pick<Member, 'name' | 'last_seen' | 'applied_seq' | 'status'>;

/** `members` and `outboxes`. */
export class Members extends Tables {
  active(name: string): Member | undefined {
    return this.sql<Member>('SELECT * FROM members WHERE name = ? AND revoked_at IS NULL').get(name);
  }

  hunters(): LastReport[] {
    return this.sql<LastReport>(
      `SELECT name, last_seen, applied_seq, status FROM ${ACTIVE_HUNTERS} ORDER BY name`,
    ).all();
  }

  /** Also one that is revoked. */
  get(name: string): Member | undefined {
    return this.sql<Member>('SELECT * FROM members WHERE name = ?').get(name);
  }

  enrolled(): Member[] {
    return this.sql<Member>('SELECT * FROM members WHERE revoked_at IS NULL').all();
  }

  /** The names that were enrolled or revoked after a decision, or else all. */
  namedAfter(decision?: number): string[] {
    if (decision === undefined) return this.targetsOf('SELECT name AS target FROM members');
    return this.targetsOf("SELECT target FROM decisions WHERE rowid > ? AND action IN ('enroll', 'revoke')", decision);
  }

  countHunters(): number {
    return this.countOf(ACTIVE_HUNTERS);
  }

  hasSeveralHunters(): boolean {
    return this.sql(`SELECT 1 FROM ${ACTIVE_HUNTERS} LIMIT 1 OFFSET 1`).get() !== undefined;
  }

  /** How many hunters have a feed message in their firewall. */
  reachOf(seq: number) {
    return this.sql<{ confirmed: number; hunters: number }>(
      `SELECT total(applied_seq >= ?) AS confirmed, count(*) AS hunters FROM ${ACTIVE_HUNTERS}`,
    ).get(seq);
  }

  enroll(member: { target: string; role: MemberRole; publicKey: string; salt: string; at: number }): void {
    this.sql(
      `INSERT INTO members (name, role, public_key, redis_salt, enrolled_at) VALUES (:target, :role, :publicKey, :salt, :at)
       ON CONFLICT (name) DO UPDATE SET role = :role, public_key = :publicKey, redis_salt = :salt, revoked_at = NULL,
         serial = iif(revoked_at IS NULL, serial, 0),
         previous_key = iif(revoked_at IS NULL, coalesce(previous_key, public_key), NULL)`,
    ).run(member);
  }

  revoke(name: string, at: number): void {
    this.sql('UPDATE members SET revoked_at = ? WHERE name = ?').run(at, name);
  }

  /** One mark, since changing each of its findings would hold the write lock for seconds. */
  doubt(name: string, until: number): void {
    this.sql('UPDATE members SET doubted_until = ? WHERE name = ?').run(until, name);
  }

  forgetPreviousKey(name: string): void {
    this.sql('UPDATE members SET previous_key = NULL WHERE name = ?').run(name);
  }

  noteReport(name: string, serial: number, appliedSeq: number, status: HunterStatus): void {
    const update = this.sql('UPDATE members SET serial = ?, last_seen = ?, applied_seq = ?, status = ? WHERE name = ?');
    update.run(serial, this.now(), appliedSeq, JSON.stringify(status), name);
  }

  /** What each hunter's operator ordered for that host alone, as far as it is still in force. */
  ownLists(): (OwnLists & { hunter: string })[] {
    const lasts = ({ until }: { until?: number }): boolean => until === undefined || until > this.now();
    return this.sql<{ name: string; own_lists: string }>(
      'SELECT name, own_lists FROM members WHERE revoked_at IS NULL AND own_lists IS NOT NULL ORDER BY name',
    )
      .all()
      .map(({ name, own_lists }) => {
        const { allowed, prefixes }: OwnLists = JSON.parse(own_lists);
        return { hunter: name, allowed: allowed.filter(lasts), prefixes: prefixes.filter(lasts) };
      });
  }

  setOwnLists(name: string, { allowed, prefixes }: OwnLists): void {
    this.sql('UPDATE members SET own_lists = ? WHERE name = ?').run(JSON.stringify({ allowed, prefixes }), name);
  }

  /** Hunters whose blocks stay local for the rest of their hour. */
  limited(): string[] {
    return this.sql<{ name: string }>(`SELECT name FROM members WHERE revoked_at IS NULL AND ${PAST_LIMIT}`)
      .all({ now: this.now(), limit: this.config.gatherer.hunter_blocks_per_hour })
      .map(({ name }) => name);
  }

  /** Counts one more fleet block in a hunter's hour, and gives the count. */
  charge(name: string): number | undefined {
    return this.sql<{ blocks: number }>(
      `UPDATE members SET
         window_blocks = iif(window_start > :now - ${HOUR}, window_blocks + 1, 1),
         window_start = iif(window_start > :now - ${HOUR}, window_start, :now)
       WHERE name = :name RETURNING window_blocks AS blocks`,
    ).get({ name, now: this.now() })?.blocks;
  }

  /** The number of the last event that is stored from an outbox. */
  storedFrom(hunter: string, outbox: string): number {
    return (
      this.sql<{ stored: number }>('SELECT stored FROM outboxes WHERE hunter = ? AND id = ?').get(hunter, outbox)
        ?.stored ?? 0
    );
  }

  noteStored(hunter: string, outbox: string, stored: number): void {
    const save = this.sql('INSERT OR REPLACE INTO outboxes (hunter, id, stored, used_at) VALUES (?, ?, ?, ?)');
    save.run(hunter, outbox, stored, this.now());
  }

  forgetOldOutboxes(hunter: string): void {
    this.sql(
      `DELETE FROM outboxes WHERE hunter = :hunter
         AND id NOT IN (SELECT id FROM outboxes WHERE hunter = :hunter ORDER BY used_at DESC LIMIT ${OUTBOXES_KEPT})`,
    ).run({ hunter });
  }
}
