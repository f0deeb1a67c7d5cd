import { makeRoleDir, stateDir } from '@bad-ips/core/config/state-dir';
import { type Database, isCorrupt } from '@bad-ips/core/platform/database';
import { databaseOf, hasRole } from '@bad-ips/core/platform/roles';
import { UserError } from '@bad-ips/core/text/user-error';
import { Feed } from './feed/feed.ts';
import { AsScores } from './intel/lists/as-scores.ts';
import { openRouting, type Routing } from './intel/routing/routing.ts';
import { ListScores } from './intel/subscriptions/scores.ts';
import { FleetCampaigns } from './review/campaigns.ts';
import { Reviewer } from './review/reviewer.ts';
import { describeStoreError, openStore } from './store/open.ts';
import type { StateOptions } from './store/state.ts';
import { State } from './store/state.ts';

export interface GathererOptions extends StateOptions {
  /** Another gatherer's, so that its tables are loaded once. */
  routing?: Routing;
}

/**
 * The gatherer's state, with no timer or connection. The daemon, the operator's commands and tests each open one;
 * SQLite lets them share the file, and the daemon publishes whatever the others add to the feed.
 */
export class Gatherer extends State {
  readonly feed: Feed = new Feed(this);
  readonly routing: Routing;
  readonly asScores: AsScores = new AsScores(this);
  readonly listScores: ListScores = new ListScores();
  readonly reviewer: Reviewer = new Reviewer(this);
  readonly campaigns: FleetCampaigns = new FleetCampaigns(this);

  constructor(db: Database, options: GathererOptions) {
    super(db, options);
    this.routing = options.routing ?? openRouting(options.config);
  }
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
