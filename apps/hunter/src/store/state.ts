import { existsSync, renameSync } from 'node:fs';
import type { Config } from '@bad-ips/core/config/schema';
import { makeRoleDir } from '@bad-ips/core/config/state-dir';
import { type Database, isCorrupt, openDatabase, sql } from '@bad-ips/core/platform/database';
import type { Log } from '@bad-ips/core/platform/log';
import { databaseOf } from '@bad-ips/core/platform/roles';
import { KnownAddresses } from './known.ts';
import { LearnedLogs } from './learned.ts';
import { MIGRATIONS } from './migrations.ts';
import { Mirror } from './mirror.ts';
import { Notices } from './notices.ts';
import { Outbox } from './outbox.ts';
import { OwnBlocks } from './own-blocks.ts';
import { Positions } from './positions.ts';
import { ServiceBlocks } from './service-blocks.ts';

/** All that a hunter keeps on disk. The daemon and the operator's commands share the file. */
export class HunterStore {
  readonly db: Database;
  readonly positions: Positions;
  readonly own: OwnBlocks;
  readonly serviceBlocks: ServiceBlocks;
  readonly known: KnownAddresses;
  readonly learned: LearnedLogs;
  readonly notices: Notices;
  readonly outbox: Outbox;
  readonly mirror: Mirror;

  constructor(file: string) {
    this.db = openDatabase(file, MIGRATIONS);
    this.db.pragma('cache_size = -2000');
    this.positions = new Positions(this.db);
    this.own = new OwnBlocks(this.db);
    this.serviceBlocks = new ServiceBlocks(this.db);
    this.known = new KnownAddresses(this.db);
    this.learned = new LearnedLogs(this.db);
    this.notices = new Notices(this.db);
    this.outbox = new Outbox(this.db);
    this.mirror = new Mirror(this.db, this.own, this.serviceBlocks);
  }

  /** The own blocks and the fleet's that are in force. Reads only two columns, which matters at 100,000 blocks. */
  endTimes(): Iterable<readonly [target: string, until: number]> {
    const query = sql<[string, number]>(
      this.db,
      `SELECT target, until FROM blocks WHERE until > :now
       UNION ALL SELECT key, until - :offset FROM entries WHERE kind = 'block' AND until - :offset > :now`,
    );
    return query.raw().iterate({ now: Date.now(), offset: this.mirror.clockOffset });
  }

  prune(): void {
    this.positions.prune();
    this.own.prune();
    this.serviceBlocks.prune();
    this.known.prune();
    this.learned.prune();
    this.notices.prune();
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
