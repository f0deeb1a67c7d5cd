import { createHash, randomBytes } from 'node:crypto';
import { type Database, sql, writeTransaction } from '@bad-ips/core/platform/database';
import { UserError } from '@bad-ips/core/text/user-error';

const MOST_BOUNCERS = 1000;

export interface Bouncer {
  name: string;
  addedAt: number;
  /** Its latest request. All three are null before the first. */
  seenAt: number | null;
  address: string | null;
  agent: string | null;
}

export type KeyHolder = Bouncer & { id: number };

const COLUMNS = 'name, added_at AS addedAt, seen_at AS seenAt, address, agent';

/** A key is 192 random bits, so a slow hash would add nothing. */
function hashOf(key: string): string {
  return createHash('sha256').update(key).digest('hex');
}

/** Who may ask for the blocks. */
export class BouncerKeys {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  /** Gives the new key, of which only a hash is kept. */
  add(name: string): string {
    const key = randomBytes(24).toString('hex');
    writeTransaction(this.#db, () => {
      const all = this.list();
      if (all.some((each) => each.name === name))
        throw new UserError(`the bouncer ${name} exists; remove it first to give it a new key`);
      if (all.length >= MOST_BOUNCERS) throw new UserError(`a hunter serves at most ${MOST_BOUNCERS} bouncers`);
      const query = 'INSERT INTO bouncers (name, key_hash, added_at) VALUES (?, ?, ?)';
      sql(this.#db, query).run(name, hashOf(key), Date.now());
    });
    return key;
  }

  remove(name: string): boolean {
    return sql(this.#db, 'DELETE FROM bouncers WHERE name = ?').run(name).changes > 0;
  }

  list(): Bouncer[] {
    return sql<Bouncer>(this.#db, `SELECT ${COLUMNS} FROM bouncers ORDER BY name`).all();
  }

  holderOf(key: string): KeyHolder | undefined {
    return sql<KeyHolder>(this.#db, `SELECT id, ${COLUMNS} FROM bouncers WHERE key_hash = ?`).get(hashOf(key));
  }

  see(id: number, address: string, agent: string): void {
    const query = 'UPDATE bouncers SET seen_at = ?, address = ?, agent = ? WHERE id = ?';
    sql(this.#db, query).run(Date.now(), address, agent, id);
  }
}
