import type { Config } from '@bad-ips/core/config/schema';
import { AsScores } from '../intel/lists/as-scores.ts';
import { openRouting } from '../intel/routing/routing.ts';
import { Atlas } from '../networks/atlas.ts';

export { formatSpan, type Span } from '../intel/routing/route-key.ts';
export { prefixesVisitedBy, withHoles } from '../networks/atlas.ts';

/** What local data says of addresses and ASes, with no database. */
export function openGeography(config: Config) {
  const routing = openRouting(config);
  return { routing, atlas: new Atlas(config, routing), asScores: new AsScores({ config, routing }) };
}

export type Geography = ReturnType<typeof openGeography>;
