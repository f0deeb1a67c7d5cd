import { readFileSync } from 'node:fs';
import { openCopy } from '@bad-ips/core/platform/database';
import type { Entry } from '@bad-ips/core/protocol/feed';

/** The orders in force in a database that has no hunter. It reads a copy, so that the file is not migrated. */
export function readStrayOrders(file: string) {
  const db = openCopy(readFileSync(file));
  try {
    if (db.prepare('SELECT 1 FROM members').get()) return [];
    const query = `SELECT entry, actor, max(at) AS at FROM entries JOIN decisions ON target = key
      WHERE kind IN ('allow', 'block') AND until > ? GROUP BY kind, key`;
    const rows = db.prepare(query).all(Date.now()) as { entry: string; actor: string; at: number }[];
    return rows.map(({ entry, ...by }) => {
      const { kind, key, reason, until, ...rest }: Entry & { kind: 'allow' | 'block' } = JSON.parse(entry);
      return { ...by, action: kind, target: key, prefixes: 'prefixes' in rest ? rest.prefixes : [key], reason, until };
    });
  } finally {
    db.close();
  }
}
