import { type Database, isCorrupt, openDatabase } from '@bad-ips/core/platform/database';
import { describeError } from '@bad-ips/core/text/user-error';
import { fleet } from './migrations/001-fleet.ts';
import { review } from './migrations/002-review.ts';
import { networks } from './migrations/003-networks.ts';
import { reports } from './migrations/004-reports.ts';
import { hosts } from './migrations/005-hosts.ts';

/** One line for the operator. A corrupt database is never replaced unasked, since it holds the fleet's keys. */
export function describeStoreError(error: unknown): string {
  return isCorrupt(error)
    ? "the gatherer's database is corrupt; stop the gatherer, and give `bad_ips restore` a backup"
    : describeError(error);
}

export function openStore(file: string): Database {
  const db = openDatabase(file, [fleet, review, networks, reports, hosts]);
  db.pragma('cache_size = -65536');
  // A checkpoint waits for the disk, and writes a page once however often it has changed.
  db.pragma('wal_autocheckpoint = 8000');
  return db;
}
