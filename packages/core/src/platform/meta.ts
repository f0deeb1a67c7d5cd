import { type Database, sql } from './database.ts';

/** Both roles keep single JSON values in a table `meta (key, value)`. */
export function readMeta<Value>(db: Database, key: string): Value | undefined {
  const row = sql<{ value: string }>(db, 'SELECT value FROM meta WHERE key = ?').get(key);
  return row && (JSON.parse(row.value) as Value);
}

export function writeMeta(db: Database, key: string, value: unknown): void {
  sql(db, 'INSERT OR REPLACE INTO meta (key, value) VALUES (?, ?)').run(key, JSON.stringify(value));
}

/** Writes only a change, so that an idle daemon leaves its disk alone. */
export function updateMeta(db: Database, key: string, value: unknown): void {
  if (JSON.stringify(readMeta(db, key)) !== JSON.stringify(value)) writeMeta(db, key, value);
}
