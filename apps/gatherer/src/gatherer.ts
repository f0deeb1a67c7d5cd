import type { KeyObject } from 'node:crypto';
import { EventEmitter } from 'node:events';
import type { Config } from '@bad-ips/core/config/schema';
import { makeRoleDir, stateDir } from '@bad-ips/core/config/state-dir';
import { type Database, isCorrupt, writeTransaction } from '@bad-ips/core/platform/database';
import type { Log } from '@bad-ips/core/platform/log';
import { readMeta, writeMeta } from '@bad-ips/core/platform/meta';
import { Replica } from '@bad-ips/core/platform/replica';
import { databaseOf, hasRole } from '@bad-ips/core/platform/roles';
import { generateKeys, type KeyPair, signingKey } from '@bad-ips/core/protocol/signing';
import { UserError } from '@bad-ips/core/text/user-error';
import { AllowList, configuredAllowed } from '@bad-ips/core/trust/allow-list';
import { Feed } from './feed/feed.ts';
import { Reviewer } from './review/reviewer.ts';
import { openRouting, type Routing } from './intel/routing/routing.ts';
import { describeStoreError, openStore } from './store/open.ts';

export interface GathererOptions {
  config: Config;
  log: Log;
  now?: () => number;
}

/**
 * The gatherer's state, with no timer or connection. The daemon, the operator's commands and tests each open one;
 * SQLite lets them share the file, and the daemon publishes whatever the others add to the feed.
 */
export class Gatherer {
  readonly config: Config;
  readonly log: Log;
  readonly now: () => number;
  readonly db: Database;
  readonly keys: KeyPair;
  readonly signingKey: KeyObject;
  readonly entries: Replica;
  readonly feed: Feed;
  readonly routing: Routing;
  readonly reviewer: Reviewer;
  /** `feed`: this process added a feed message. */
  readonly events = new EventEmitter<{ feed: [] }>();
  #allow: { version: unknown; from: number; until: number; list: AllowList } | undefined;

  constructor(db: Database, { config, log, now = Date.now }: GathererOptions) {
    this.config = config;
    this.log = log;
    this.now = now;
    this.db = db;
    this.keys = readMeta(db, 'keys') ?? writeTransaction(db, () => readMeta(db, 'keys') ?? createKeys(db));
    this.signingKey = signingKey(this.keys);
    this.entries = new Replica(db, now);
    this.feed = new Feed(this);
    this.routing = openRouting(config);
    this.reviewer = new Reviewer(this);
  }

  allowList(): AllowList {
    const version = readMeta(this.db, 'allow_version');
    const now = this.now();
    if (!this.#allow || this.#allow.version !== version || now < this.#allow.from || now >= this.#allow.until) {
      const until = Math.min(...this.entries.list('allow').map((entry) => entry.until ?? Number.POSITIVE_INFINITY));
      const list = new AllowList([...this.entries.allowed(), ...configuredAllowed(this.config)]);
      this.#allow = { version, from: now, until, list };
    }
    return this.#allow.list;
  }

  close(): void {
    this.db.close();
  }
}

function createKeys(db: Database): KeyPair {
  const keys = generateKeys();
  writeMeta(db, 'keys', keys);
  return keys;
}

/** Opens the state folder's gatherer, and makes it on first use. */
export function createGatherer(options: GathererOptions, file = databaseOf(options.config, 'gatherer')): Gatherer {
  makeRoleDir(options.config, 'gatherer');
  try {
    return new Gatherer(openStore(file), options);
  } catch (error) {
    throw isCorrupt(error) ? new UserError(describeStoreError(error)) : error;
  }
}

/** For commands that make no sense before a gatherer has run. */
export function openGatherer(options: GathererOptions): Gatherer {
  if (hasRole(options.config, 'gatherer')) return createGatherer(options);
  const folder = stateDir(options.config);
  throw new UserError(`no gatherer was set up in ${folder}; run this on the gatherer's host`);
}

/** One that stores nothing, for replays. */
export function scratchGatherer(options: GathererOptions): Gatherer {
  return new Gatherer(openStore(':memory:'), options);
}
