import { startGuardedFleet } from '../../test/support/guarded-fleet.js';
import { LOG_PATHS, makeLogs } from './logs.js';

/** For anything that the run waits for. A busy moment of the machine must not cost the whole hour. */
export const PATIENCE = 180_000;
const TOKEN = 'the-admin-token-of-the-soak-run';
const WEBHOOK_PORT = 9000;

/** Retention and the feed are shorter than by default, so that they are full within the first half of a month. */
const CONFIG = `
[hunter]
file_sources = ${LOG_PATHS.join(' ')}
listen = 0.0.0.0:9471
[guard]
listen = 0.0.0.0:9472
[gatherer]
listen = 127.0.0.1:9470
admin_token = ${TOKEN}
evidence_retention = 7d
history_retention = 3d
feed_length = 100
[reporting]
retention_days = 5
[alert:chat]
url = http://127.0.0.1:${WEBHOOK_PORT}/
events = default, block
`;

/** Redis, a gatherer and three hunters with nftables, on `clock`. */
export async function startSoakedFleet(sandbox, clock) {
  const settings = { env: clock.env, patience: PATIENCE };
  let agent;
  const fleet = await startGuardedFleet(sandbox, ['nftables', 'nftables', 'nftables'], {
    config: CONFIG,
    async prepareGatherer(node) {
      Object.assign(node, settings);
      agent = node.host.agent();
      await agent('acceptPosts', WEBHOOK_PORT);
    },
    prepare: (node) => makeLogs(Object.assign(node, settings)),
  });
  return Object.assign(fleet, {
    nodes: [fleet.gatherer, ...fleet.hunters],
    redisCli: (command) => fleet.store.sh(`redis-cli -h ${fleet.store.address} ${command}`),
    /** Asks as Prometheus, the dashboard and each host's web server do, and gives the statuses. */
    ask(visitors) {
      const pages = ['/metrics', '/api/activity', '/api/blocks', '/api/networks'];
      return agent('statusesOf', [
        ...pages.map((path) => [`http://127.0.0.1:9470${path}`, { authorization: `Bearer ${TOKEN}` }]),
        ...fleet.hunters.flatMap(({ host: { address } }) => [
          [`http://${address}:9471/metrics`],
          ...visitors.map((ip) => [`http://${address}:9472/check`, { 'x-forwarded-for': ip, 'x-forwarded-uri': '/' }]),
        ]),
      ]);
    },
  });
}
