import { chmodSync, chownSync, copyFileSync, existsSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import type { Config } from '@bad-ips/core/config/schema';
import { makeRoleDir } from '@bad-ips/core/config/state-dir';
import { lockFile, tryLock } from '@bad-ips/core/platform/lock';
import { databaseOf } from '@bad-ips/core/platform/roles';
import { describeError, UserError } from '@bad-ips/core/text/user-error';
import { Meta } from './meta.ts';
import { openStore } from './open.ts';
import type { State } from './state.ts';

/** A consistent copy of the database, keys included, taken while the gatherer runs. */
export function backUp({ db }: Pick<State, 'db'>, file: string): void {
  if (existsSync(file)) throw new UserError(`${file} exists already; choose another name`);
  // SQLite fills an empty file, and so keeps this mode.
  writeFileSync(file, '', { flag: 'wx', mode: 0o600 });
  try {
    db.prepare('VACUUM INTO ?').run(file);
  } catch (error) {
    rmSync(file);
    throw error;
  }
}

function check(copy: string, shownAs: string): void {
  try {
    const db = openStore(copy);
    const sound = db.pragma('integrity_check', { simple: true }) === 'ok' && new Meta(db).get('keys') !== undefined;
    db.close();
    if (!sound) throw new Error('it is damaged, or holds no keys');
  } catch (error) {
    throw new UserError(`${shownAs} is not a usable backup: ${describeError(error).replace(copy, 'it')}`);
  }
}

/** Puts a backup in place, and gives the name under which the database that it replaces was kept. */
export function restore(config: Config, file: string): string | undefined {
  const folder = makeRoleDir(config, 'gatherer');
  const lock = tryLock(lockFile(folder));
  if (!lock) throw new UserError('the gatherer is running; stop it first');
  const store = databaseOf(config, 'gatherer');
  const copy = `${store}.restoring`;
  try {
    rmSync(copy, { force: true });
    copyFileSync(file, copy);
    chmodSync(copy, 0o600);
    check(copy, file);
    const { uid, gid } = statSync(folder);
    if (process.getuid?.() === 0) chownSync(copy, uid, gid);
    const kept = existsSync(store) ? `${store}.replaced-${Date.now()}` : undefined;
    for (const suffix of ['', '-wal', '-shm']) {
      if (kept && existsSync(store + suffix)) renameSync(store + suffix, kept + suffix);
      else rmSync(store + suffix, { force: true });
    }
    renameSync(copy, store);
    return kept;
  } finally {
    rmSync(copy, { force: true });
    void lock.stop();
  }
}
