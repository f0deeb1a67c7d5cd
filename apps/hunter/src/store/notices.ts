import { type Database, sql } from '@bad-ips/core/platform/database';
import type { Evidence } from '@bad-ips/core/protocol/finding';
import {
  MOST_NOTICES,
  MOST_SHOWN_NOTICES,
  NOTICE_SPAN,
  type Notice,
  type NoticeRow,
  noticeFrom,
} from '@bad-ips/core/protocol/notice';

/** The known addresses that keep failing here. */
export class Notices {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  /** A judge sees only the latest failures, so a notice that goes on keeps its start. */
  add({ target, service, user = '', failures, since, at, period }: Notice): void {
    this.prune(at);
    sql(
      this.#db,
      `INSERT INTO notices VALUES (:target, :service, :user, :failures, :since, :at, :period) ON CONFLICT DO UPDATE
       SET failures = max(failures, :failures), since = min(since, :since), at = max(at, :at), period = :period`,
    ).run({ target, service, user, failures, since, at, period: period ?? null });
    const surplus = `SELECT rowid FROM notices ORDER BY at DESC LIMIT -1 OFFSET ${MOST_NOTICES}`;
    sql(this.#db, `DELETE FROM notices WHERE rowid IN (${surplus})`).run();
  }

  /** Any login at its service ends a notice that names no account. */
  end(target: string, { service, user = '', at }: Pick<Evidence, 'service' | 'user' | 'at'>): void {
    sql(this.#db, "DELETE FROM notices WHERE target = ? AND at <= ? AND iif(user = '', service = ?, user = ?)").run(
      target,
      at,
      service,
      user,
    );
  }

  /** The latest first. */
  list(target?: string): Notice[] {
    const query = `SELECT * FROM notices WHERE at > ? AND target = coalesce(?, target)
      ORDER BY at DESC LIMIT ${MOST_SHOWN_NOTICES}`;
    return sql<NoticeRow>(this.#db, query)
      .all(Date.now() - NOTICE_SPAN, target ?? null)
      .map(noticeFrom);
  }

  prune(now = Date.now()): void {
    sql(this.#db, 'DELETE FROM notices WHERE at <= ?').run(now - NOTICE_SPAN);
  }
}
