import type { Evidence } from '@bad-ips/core/protocol/finding';
import {
  type ListedNotice,
  MOST_NOTICES,
  MOST_SHOWN_NOTICES,
  NOTICE_SPAN,
  type Notice,
  type NoticeRow,
  noticeFrom,
} from '@bad-ips/core/protocol/notice';
import { notDoubted } from './members.ts';
import { Tables } from './tables.ts';

/** The known addresses that keep failing somewhere on the fleet. */
export class Notices extends Tables {
  /** A hunter sees only the latest failures, so a notice that goes on keeps its start. */
  add(hunter: string, { target, service, user = '', failures, since, at, period }: Notice): void {
    this.sql('DELETE FROM notices WHERE target = ? AND at <= ?').run(target, at - NOTICE_SPAN);
    this.sql(
      `INSERT INTO notices VALUES (:target, :service, :user, :hunter, :failures, :since, :at, :period)
       ON CONFLICT DO UPDATE SET hunter = :hunter, failures = max(failures, :failures), since = min(since, :since),
         at = max(at, :at), period = :period`,
    ).run({ target, service, user, hunter, failures, since: Math.min(since, at), at, period: period ?? null });
    const surplus = `SELECT rowid FROM notices WHERE hunter = ? ORDER BY at DESC LIMIT -1 OFFSET ${MOST_NOTICES}`;
    this.sql(`DELETE FROM notices WHERE rowid IN (${surplus})`).run(hunter);
  }

  /** Any login at its service ends a notice that names no account. */
  end(target: string, { service, user = '', at }: Pick<Evidence, 'service' | 'user' | 'at'>): void {
    this.sql("DELETE FROM notices WHERE target = ? AND at <= ? AND iif(user = '', service = ?, user = ?)").run(
      target,
      at,
      service,
      user,
    );
  }

  /** The latest first, without those of revoked hunters. */
  list(target?: string): ListedNotice[] {
    const query = `SELECT * FROM notices WHERE at > ? AND target = coalesce(?, target) AND ${notDoubted('at')}
      ORDER BY at DESC LIMIT ${MOST_SHOWN_NOTICES}`;
    return this.sql<NoticeRow>(query)
      .all(this.now() - NOTICE_SPAN, target ?? null)
      .map(noticeFrom);
  }
}
