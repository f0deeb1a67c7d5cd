import type { Config } from '@bad-ips/core/config/schema';
import { Atlas } from '../networks/atlas.ts';
import { Networks } from '../intel/lists/as-scores.ts';
import { openRouting } from '../intel/routing/routing.ts';

export { withHoles } from '../networks/atlas.ts';
export { formatSpan, type Span } from '../intel/routing/route-key.ts';

/** What local data says of addresses and ASes, with no database. */
export function openGeography(config: Config) {
  const routing = openRouting(config);
  return { routing, atlas: new Atlas(config, routing), asScores: new Networks({ config, routing }) };
}

export type Geography = ReturnType<typeof openGeography>;
