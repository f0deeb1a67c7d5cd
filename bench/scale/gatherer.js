import { loadConfig } from '@bad-ips/core/config/load';
import { openGatherer } from '../../apps/gatherer/dist/gatherer.js';
import { enroll } from '../../apps/gatherer/dist/transport/enroll.js';
import { silentLog } from './simulated.js';

export const NO_RATE_LIMIT = 'hunter_blocks_per_hour = 1000000';

/** A running gatherer's state, opened beside it as the operator's commands open it. */
export function openBeside(node) {
  const gatherer = openGatherer({ config: loadConfig(node.configFile), log: silentLog });
  return {
    gatherer,
    count: (query) => gatherer.db.prepare(query).pluck().get(),
    async enrollMany(size) {
      const tokens = [];
      while (tokens.length < size) tokens.push((await enroll(gatherer, `h${tokens.length}`, { actor: 'bench' })).token);
      return tokens;
    },
  };
}
