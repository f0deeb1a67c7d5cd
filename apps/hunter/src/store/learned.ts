import { type Database, sql } from '@bad-ips/core/platform/database';

const MOST_LOGS = 100_000;

/** The logs whose past has been read for known addresses. `fleet` names who was told, and is empty for nobody. */
export class LearnedLogs {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  has(log: string, fleet: string): boolean {
    const query = sql(this.#db, "SELECT 1 FROM learned WHERE log = :log AND :fleet IN ('', fleet)");
    return query.get({ log, fleet }) !== undefined;
  }

  add(log: string, fleet: string): void {
    sql(this.#db, 'INSERT OR REPLACE INTO learned VALUES (?, ?)').run(log, fleet);
  }

  prune(): void {
    sql(this.#db, `DELETE FROM learned WHERE rowid <= (SELECT max(rowid) FROM learned) - ${MOST_LOGS}`).run();
  }
}
