import { Tables } from './tables.ts';

const KEPT = 1000;
const EXCERPT_LENGTH = 500;

/** The starts of messages that cannot be used, for the operator to look at. */
export class SetAside extends Tables {
  add(sender: string | undefined, why: string, message: unknown): void {
    const excerpt = (typeof message === 'string' ? message : String(JSON.stringify(message))).slice(0, EXCERPT_LENGTH);
    const insert = this.sql('INSERT INTO set_aside (at, sender, why, excerpt) VALUES (?, ?, ?, ?)');
    const { lastInsertRowid } = insert.run(this.now(), sender?.slice(0, 64) ?? null, why, excerpt);
    this.sql('DELETE FROM set_aside WHERE id <= ?').run(Number(lastInsertRowid) - KEPT);
  }

  /** All that there ever were. */
  count(): number {
    return this.sql<{ count: number | null }>('SELECT max(id) AS count FROM set_aside').get()?.count ?? 0;
  }
}
