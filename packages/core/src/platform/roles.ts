import { accessSync, constants, existsSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import type { Config } from '../config/schema.ts';
import { roleDir } from '../config/state-dir.ts';
import { lockFile } from './lock.ts';

export function databaseOf(config: Config, role: 'hunter' | 'gatherer'): string {
  return join(roleDir(config, role), `${role}.db`);
}

function hasMembers(file: string): boolean {
  const db = new Sqlite(file, { timeout: 10_000 });
  try {
    return db.prepare('SELECT 1 FROM members').get() !== undefined;
  } catch {
    // Whoever opens it says what is wrong with it.
    return true;
  } finally {
    db.close();
  }
}

/**
 * Whether the role was set up on this host: it has run, or a gatherer has enrolled someone or was restored.
 * A gatherer's database alone proves nothing, since everyday commands of release 0.1.0 left one behind.
 */
export function hasRole(config: Config, role: 'hunter' | 'gatherer'): boolean {
  const folder = roleDir(config, role);
  // A folder that we may not read must give "permission denied", not "nothing here".
  if (existsSync(folder)) accessSync(folder, constants.R_OK | constants.W_OK);
  const file = databaseOf(config, role);
  return existsSync(file) && (role === 'hunter' || existsSync(lockFile(folder)) || hasMembers(file));
}
