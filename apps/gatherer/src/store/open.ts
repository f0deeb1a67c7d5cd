import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Config } from '@bad-ips/core/config/schema';
import { roleDir } from '@bad-ips/core/config/state-dir';
import { describeError } from '@bad-ips/core/process/user-error';
import { type Database, isCorrupt, openDatabase } from '@bad-ips/core/storage/database';
import { fleet } from './migrations/001-fleet.ts';
import { review } from './migrations/002-review.ts';
import { networks } from './migrations/003-networks.ts';
import { reports } from './migrations/004-reports.ts';

export function storeFile(config: Config): string {
  return join(roleDir(config, 'gatherer'), 'gatherer.db');
}

export function hasStore(config: Config): boolean {
  return existsSync(storeFile(config));
}

/** One line for the operator. A corrupt database is never replaced unasked, since it holds the fleet's keys. */
export function describeStoreError(error: unknown): string {
  return isCorrupt(error)
    ? "the gatherer's database is corrupt; stop the gatherer, and give `bad_ips restore` a backup"
    : describeError(error);
}

export function openStore(file: string): Database {
  const db = openDatabase(file, [fleet, review, networks, reports]);
  db.pragma('cache_size = -65536');
  return db;
}
