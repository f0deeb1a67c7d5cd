import type { Config } from '@bad-ips/core/config/schema';
import { checkMmdbFiles } from './intel/routing/mmdb.ts';
import { subscriptionsOf } from './intel/subscriptions/settings.ts';
import { createResolver } from './networks/engine-claims.ts';

/** What the schema alone cannot check. A start and `--test-config` both ask here. */
export function checkGathererConfig(config: Config): void {
  checkMmdbFiles(config);
  createResolver(config);
  subscriptionsOf(config);
}
