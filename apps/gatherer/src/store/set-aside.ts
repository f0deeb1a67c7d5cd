import { sql } from '@bad-ips/core/platform/database';
import type { Gatherer } from '../gatherer.ts';

const KEPT = 1000;
const EXCERPT_LENGTH = 500;

/** Keeps the start of a message that cannot be used, for the operator to look at. */
export function setAside({ db, now }: Gatherer, sender: string | undefined, why: string, message: unknown): void {
  const excerpt = (typeof message === 'string' ? message : String(JSON.stringify(message))).slice(0, EXCERPT_LENGTH);
  const insert = sql(db, 'INSERT INTO set_aside (at, sender, why, excerpt) VALUES (?, ?, ?, ?)');
  const { lastInsertRowid } = insert.run(now(), sender?.slice(0, 64) ?? null, why, excerpt);
  sql(db, 'DELETE FROM set_aside WHERE id <= ?').run(Number(lastInsertRowid) - KEPT);
}

export function setAsideCount({ db }: Gatherer): number {
  return sql<{ count: number | null }>(db, 'SELECT max(id) AS count FROM set_aside').get()?.count ?? 0;
}
