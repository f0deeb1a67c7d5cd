import { type Database, sql, writeTransaction } from '@bad-ips/core/platform/database';

const MOST_ADDRESSES = 256;

/** How far each client of the stream has read. A client is a key and an address. */
export class Cursors {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  /** The last `seq` of each of its latest answers, the oldest first. */
  marks(bouncer: number, address: string): number[] {
    const query = sql<string>(this.#db, 'SELECT marks FROM cursors WHERE bouncer = ? AND address = ?');
    return JSON.parse(query.pluck().get(bouncer, address) ?? '[]');
  }

  save(bouncer: number, address: string, marks: readonly number[]): void {
    writeTransaction(this.#db, () => {
      // The key may have been removed while the answer was on its way.
      const insert = 'INSERT OR REPLACE INTO cursors SELECT id, ?, ?, ? FROM bouncers WHERE id = ?';
      sql(this.#db, insert).run(address, JSON.stringify(marks), Date.now(), bouncer);
      const oldest = `SELECT address FROM cursors WHERE bouncer = :bouncer ORDER BY at DESC LIMIT -1 OFFSET ${MOST_ADDRESSES}`;
      sql(this.#db, `DELETE FROM cursors WHERE bouncer = :bouncer AND address IN (${oldest})`).run({ bouncer });
    });
  }
}
