import { chownSync, closeSync, openSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import Sqlite from 'better-sqlite3';
import { errorCode, UserError } from '../text/user-error.ts';

export type Database = Sqlite.Database;
type Statement<Parameters extends unknown[] = unknown[], Row = unknown> = Sqlite.Statement<Parameters, Row>;

export function isCorrupt(error: unknown): boolean {
  return /^SQLITE_(CORRUPT|NOTADB)/.test(errorCode(error) ?? '');
}

/** Readable by the folder's owner alone, even when root makes it for a daemon that runs as another user. */
export function createPrivate(file: string): void {
  try {
    closeSync(openSync(file, 'ax', 0o600));
  } catch (error) {
    if (errorCode(error) === 'EEXIST') return;
    throw error;
  }
  const { uid, gid } = statSync(dirname(file));
  if (process.getuid?.() === 0 && uid !== 0) chownSync(file, uid, gid);
}

const LONGEST_WAIT = 10_000;

/** SQLite does not wait for another process when it changes the journal's mode, as the first two to open a file may. */
function useWriteAheadLog(db: Database): void {
  const pause = new Int32Array(new SharedArrayBuffer(4));
  for (const deadline = performance.now() + LONGEST_WAIT; ; Atomics.wait(pause, 0, 0, 20)) {
    try {
      db.pragma('journal_mode = WAL');
      return;
    } catch (error) {
      if (errorCode(error) !== 'SQLITE_BUSY' || performance.now() > deadline) throw error;
    }
  }
}

/** Opens or creates a database (`:memory:` too). Migration N is `migrations[N - 1]`; released ones never change. */
export function openDatabase(file: string, migrations: readonly string[]): Database {
  if (file !== ':memory:') createPrivate(file);
  const db = new Sqlite(file, { timeout: LONGEST_WAIT });
  const version = (): number => db.pragma('user_version', { simple: true }) as number;
  try {
    if (version() > migrations.length) {
      throw new UserError(
        `${file} was written by a newer bad_ips (format ${version()}; this one reads up to ${migrations.length}). Upgrade bad_ips.`,
      );
    }
    useWriteAheadLog(db);
    db.pragma('synchronous = NORMAL');
    db.pragma('journal_size_limit = 67108864');
    if (version() < migrations.length) {
      writeTransaction(db, () => {
        for (const migration of migrations.slice(version())) db.exec(migration);
        db.pragma(`user_version = ${migrations.length}`);
      });
    }
  } catch (error) {
    db.close();
    throw error;
  }
  return db;
}

/** A closed database's bytes, opened in memory, for a reader that may not write beside the file. */
export function openCopy(bytes: Buffer): Database {
  // These two bytes of the header ask for a write-ahead log, which a database in memory cannot have.
  return new Sqlite(Buffer.from(bytes).fill(1, 18, 20));
}

const reading = new WeakSet<Database>();

/** Lets many small queries share one lock, which takes longer than they do. A `writeTransaction` inside ends it. */
export function readTransaction<Result>(db: Database, work: () => Result): Result {
  if (db.inTransaction) return work();
  sql(db, 'BEGIN').run();
  reading.add(db);
  try {
    return work();
  } finally {
    endReading(db);
  }
}

function endReading(db: Database): void {
  if (reading.delete(db) && db.inTransaction) sql(db, 'COMMIT').run();
}

/** Takes the write lock first, so that a second process waits instead of failing half way. Nested calls join in. */
export function writeTransaction<Result>(db: Database, work: () => Result): Result {
  endReading(db);
  if (db.inTransaction) return work();
  // The library's own wrapper is made anew for each function, which takes longer than a small write.
  sql(db, 'BEGIN IMMEDIATE').run();
  try {
    const result = work();
    sql(db, 'COMMIT').run();
    return result;
  } finally {
    if (db.inTransaction) sql(db, 'ROLLBACK').run();
  }
}

const statements = new WeakMap<Database, Map<string, Statement>>();

/** The prepared statement for a constant SQL text, compiled once for each connection. */
export function sql<Row = unknown>(db: Database, text: string): Statement<unknown[], Row> {
  let cache = statements.get(db);
  if (!cache) {
    cache = new Map();
    statements.set(db, cache);
  }
  let statement = cache.get(text);
  if (!statement) {
    statement = db.prepare(text);
    cache.set(text, statement);
  }
  return statement as Statement<unknown[], Row>;
}
