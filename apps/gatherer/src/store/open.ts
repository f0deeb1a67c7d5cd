import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Config } from '@bad-ips/core/config/schema';
import { roleDir } from '@bad-ips/core/config/state-dir';
import { type Database, openDatabase } from '@bad-ips/core/storage/database';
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

export function openStore(file: string): Database {
  const db = openDatabase(file, [fleet, review, networks, reports]);
  db.pragma('cache_size = -65536');
  return db;
}
