import type { Config } from '@bad-ips/core/config/schema';
import { createResolver } from './networks/engine-claims.ts';
import { checkMmdbFiles } from './intel/routing/mmdb.ts';

/** What the schema alone cannot check. A start and `--test-config` both ask here. */
export function checkGathererConfig(config: Config): void {
  checkMmdbFiles(config);
  createResolver(config);
}
