import { join } from 'node:path';
import type { Config } from '@bad-ips/core/config/schema';
import { makeRoleDir, roleDir } from '@bad-ips/core/config/state-dir';
import { type Database, openDatabase } from '@bad-ips/core/platform/database';

const first = `
CREATE TABLE bouncers (
  id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL UNIQUE, key_hash TEXT NOT NULL UNIQUE,
  added_at INTEGER NOT NULL, seen_at INTEGER, address TEXT, agent TEXT
);

-- "marks" is a JSON array: how far each of the latest answers went, the oldest first.
CREATE TABLE cursors (
  bouncer INTEGER NOT NULL REFERENCES bouncers ON DELETE CASCADE, address TEXT NOT NULL,
  marks TEXT NOT NULL, at INTEGER NOT NULL,
  PRIMARY KEY (bouncer, address)
) WITHOUT ROWID;

-- The latest word on each value. A change replaces the row, and so gives it a new "seq".
CREATE TABLE decisions (
  seq INTEGER PRIMARY KEY AUTOINCREMENT, id INTEGER, value TEXT NOT NULL UNIQUE, target TEXT NOT NULL,
  scenario TEXT NOT NULL, former TEXT NOT NULL, until INTEGER NOT NULL, ended INTEGER NOT NULL, at INTEGER NOT NULL
);
CREATE INDEX decisions_by_target ON decisions (target) WHERE NOT ended;
CREATE INDEX decisions_by_end ON decisions (until) WHERE NOT ended;
`;

/** A file of its own, since a hunter's database would make this host a hunter before its first start. */
export function bouncersFile(config: Config): string {
  return join(roleDir(config, 'hunter'), 'bouncers.db');
}

export function openBouncers(config: Config): Database {
  makeRoleDir(config, 'hunter');
  return openDatabase(bouncersFile(config), [first]);
}
