import { type Database, sql } from '@bad-ips/core/platform/database';
import type { KnownEntry } from '@bad-ips/core/protocol/feed';
import { LOGIN_SPAN, MOST_KNOWN, MOST_LOGINS } from '@bad-ips/scoring/review/case';

/** The addresses from which someone has logged in to this host, or has browsed its sites. */
export class KnownAddresses {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  addLogin(target: string, account: string, at: number): void {
    sql(
      this.#db,
      `INSERT INTO logins VALUES (:target, :account, :at, :at)
       ON CONFLICT DO UPDATE SET first_at = min(first_at, :at), at = max(at, :at)`,
    ).run({ target, account, at });
  }

  addReader(target: string, at: number): void {
    sql(this.#db, 'INSERT INTO readers VALUES (:target, :at) ON CONFLICT DO UPDATE SET at = max(at, :at)').run({
      target,
      at,
    });
  }

  /** Each account that has logged in since then, with the time of its first login. */
  accountsFrom(target: string, since: number): KnownEntry['accounts'] {
    const query = `SELECT account, first_at FROM logins WHERE target = ? AND at > ? ORDER BY at DESC LIMIT ${MOST_LOGINS}`;
    return sql<[string, number]>(this.#db, query).raw().all(target, since);
  }

  hasRead(target: string, since: number): boolean {
    return sql(this.#db, 'SELECT 1 FROM readers WHERE target = ? AND at > ?').get(target, since) !== undefined;
  }

  /** Those that logged in, then those that read, the latest first. */
  latest(since: number, most: number): string[] {
    const from = (table: string): string[] =>
      sql<string>(this.#db, `SELECT target FROM ${table} WHERE at > ? ORDER BY at DESC LIMIT ?`)
        .pluck()
        .all(since, most);
    return [...new Set([...from('logins'), ...from('readers')])].slice(0, most);
  }

  countReaders(most: number): number {
    return sql(this.#db, 'SELECT 1 FROM readers LIMIT ?').all(most).length;
  }

  accounts(): string[] {
    return sql<string>(this.#db, 'SELECT DISTINCT account FROM logins').pluck().all();
  }

  prune(): void {
    for (const table of ['logins', 'readers']) {
      const surplus = `SELECT at FROM ${table} ORDER BY at DESC LIMIT 1 OFFSET ${MOST_KNOWN}`;
      sql(this.#db, `DELETE FROM ${table} WHERE at <= max(?, coalesce((${surplus}), 0))`).run(Date.now() - LOGIN_SPAN);
    }
  }
}
