import { existsSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { errorCode, UserError } from '../text/user-error.ts';
import { createPrivate } from './database.ts';
import type { Service } from './service.ts';

export function lockFile(folder: string): string {
  return join(folder, 'lock');
}

/** Takes a lock for this process, or gives undefined. The kernel frees it however the process ends. */
export function tryLock(file: string, wait = 0): Service | undefined {
  createPrivate(file);
  const db = new Sqlite(file, { timeout: wait });
  try {
    // No journal file, so that a full disk cannot keep a daemon from starting.
    db.pragma('journal_mode = MEMORY');
    db.exec('BEGIN EXCLUSIVE');
  } catch (error) {
    db.close();
    if (errorCode(error) === 'SQLITE_BUSY') return undefined;
    throw error;
  }
  return { stop: () => void db.close() };
}

/** Waits a moment, since a command may be looking whether the daemon runs. */
export function lockFolder(folder: string, role: string): Service {
  const lock = tryLock(lockFile(folder), 1500);
  if (!lock) throw new UserError(`another ${role} is already running on ${folder}`);
  return lock;
}

/** Only reads, so that two commands that look at once do not take each other for the daemon. */
export function isLocked(folder: string): boolean {
  if (!existsSync(lockFile(folder))) return false;
  const db = new Sqlite(lockFile(folder), { timeout: 0 });
  try {
    db.pragma('schema_version');
    return false;
  } catch (error) {
    if (errorCode(error) === 'SQLITE_BUSY') return true;
    throw error;
  } finally {
    db.close();
  }
}
