import { type Database, sql } from '@bad-ips/core/platform/database';
import { DAY } from '@bad-ips/core/text/duration';

/** A source that has had no line for this long is gone. */
const KEPT = 90 * DAY;

/** How far each log has been read. Only its source knows what a position means. */
export class Positions {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  get(source: string): string | undefined {
    return sql<{ position: string }>(this.#db, 'SELECT position FROM positions WHERE source = ?').get(source)?.position;
  }

  save(source: string, position: string): void {
    sql(this.#db, 'INSERT OR REPLACE INTO positions VALUES (?, ?, ?)').run(source, position, Date.now());
  }

  prune(): void {
    sql(this.#db, 'DELETE FROM positions WHERE saved_at < ?').run(Date.now() - KEPT);
  }
}
