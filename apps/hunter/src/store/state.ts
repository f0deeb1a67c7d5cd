import { existsSync, renameSync } from 'node:fs';
import type { Config } from '@bad-ips/core/config/schema';
import { makeRoleDir } from '@bad-ips/core/config/state-dir';
import { type Database, isCorrupt, openDatabase, sql } from '@bad-ips/core/platform/database';
import type { Log } from '@bad-ips/core/platform/log';
import { databaseOf } from '@bad-ips/core/platform/roles';
import { DAY } from '@bad-ips/core/text/duration';
import { OwnBlocks } from '../blocking/own-blocks.ts';
import { Mirror } from '../fleet/mirror.ts';
import { Outbox } from '../fleet/outbox.ts';
import { MIGRATIONS } from './migrations.ts';

/** A source that has had no line for this long is gone. */
const POSITIONS_KEPT = 90 * DAY;

/** All that a hunter keeps on disk. The daemon and the operator's commands share the file. */
export class HunterStore {
  readonly db: Database;
  readonly own: OwnBlocks;
  readonly outbox: Outbox;
  readonly mirror: Mirror;

  constructor(file: string) {
    this.db = openDatabase(file, MIGRATIONS);
    this.db.pragma('cache_size = -2000');
    this.own = new OwnBlocks(this.db);
    this.outbox = new Outbox(this.db);
    this.mirror = new Mirror(this.db, this.own);
  }

  savedPosition(source: string): string | undefined {
    return sql<{ position: string }>(this.db, 'SELECT position FROM positions WHERE source = ?').get(source)?.position;
  }

  savePosition(source: string, position: string): void {
    sql(this.db, 'INSERT OR REPLACE INTO positions VALUES (?, ?, ?)').run(source, position, Date.now());
  }

  prune(): void {
    sql(this.db, 'DELETE FROM positions WHERE saved_at < ?').run(Date.now() - POSITIONS_KEPT);
    this.own.prune();
    this.outbox.dropOldTraffic();
  }

  close(): void {
    this.db.close();
  }
}

export function openState(config: Config): HunterStore {
  makeRoleDir(config, 'hunter');
  return new HunterStore(databaseOf(config, 'hunter'));
}

/** A corrupt database must not leave the host unguarded: it is moved aside, and the feed fills a new one. */
export function openOrReplaceState(config: Config, log: Log): HunterStore {
  let state: HunterStore | undefined;
  try {
    state = openState(config);
    if (state.db.pragma('quick_check(1)', { simple: true }) === 'ok') return state;
  } catch (error) {
    if (!isCorrupt(error)) throw error;
  }
  state?.close();
  const file = databaseOf(config, 'hunter');
  for (const suffix of ['', '-wal', '-shm']) {
    if (existsSync(file + suffix)) renameSync(file + suffix, `${file}.corrupt${suffix}`);
  }
  log.error(
    `${file} was corrupt. It is kept as ${file}.corrupt, and the hunter starts afresh: this host's own blocks and allow list are gone.`,
  );
  return openState(config);
}
