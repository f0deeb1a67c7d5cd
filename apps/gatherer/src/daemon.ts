import { makeRoleDir } from '@bad-ips/core/config/state-dir';
import { lockFolder } from '@bad-ips/core/platform/lock';
import { describeRedis, watchRedis } from '@bad-ips/core/platform/redis';
import { every, type Service, startGroup } from '@bad-ips/core/platform/service';
import { MINUTE, SECOND } from '@bad-ips/core/text/duration';
import { Registry } from 'prom-client';
import { endWidenedBlocks } from './blocks/widened.ts';
import { publishOwnHosts } from './feed/own-hosts.ts';
import { Publisher } from './transport/publisher.ts';
import { usesAcl } from './transport/enroll.ts';
import { createGatherer, type Gatherer, type GathererOptions } from './gatherer.ts';
import { startHttp } from './http/service.ts';
import { Ingest } from './transport/ingest.ts';
import { registerMetrics } from './transport/metrics.ts';
import { startNetworks } from './networks/service.ts';
import { saveDaemonState } from './reports/status.ts';
import { gathererRedis } from './transport/redis/address.ts';
import { startPrivateRedis } from './transport/redis/private-server.ts';
import { keepUsers } from './transport/redis/users.ts';
import { refuseOldRedis } from './transport/redis/version.ts';
import { startReports } from './transport/reports.ts';
import { startReview } from './transport/review.ts';
import type { Runtime } from './runtime.ts';
import { prune } from './store/retention.ts';

export function startGatherer(options: GathererOptions): Promise<Service & { gatherer: Gatherer }> {
  const { config, log } = options;
  return startGroup(async (group) => {
    group.add(lockFolder(makeRoleDir(config, 'gatherer'), 'gatherer'));
    const gatherer = createGatherer(options);
    group.add({ stop: () => gatherer.close() });
    endWidenedBlocks(gatherer);
    if (!config.global.redis_url) group.add(await startPrivateRedis(gatherer));
    else await refuseOldRedis(gathererRedis(gatherer));

    const address = gathererRedis(gatherer);
    const link = group.add(watchRedis(address, log, { enableOfflineQueue: false, socketTimeout: 5 * SECOND }));
    const { redis } = link;
    if (usesAcl(gatherer)) group.add(keepUsers(gatherer, redis));
    const publisher = group.add(new Publisher(gatherer, redis));
    const registry = new Registry();
    const metrics = registerMetrics(registry, gatherer, {
      queueDepth: () => ingest.queueDepth,
      redisIsUp: () => redis.status === 'ready',
    });
    const protectOwnHosts = group.add(
      every(MINUTE, 'protecting own hosts', log, () => publishOwnHosts(gatherer, address)),
    );
    protectOwnHosts.runNow();
    const ingest: Ingest = group.add(new Ingest({ gatherer, address, redis, publisher, metrics }));

    const problems = (): string[] => [link.problem(), ingest.failure].filter((problem) => problem !== undefined);
    const runtime: Runtime = { gatherer, redis: address, metrics: registry, problems };
    for (const start of [startReview, startNetworks, startReports, startHttp]) group.add(await start(runtime));

    group.add(every(MINUTE, 'retention', log, () => prune(gatherer))).runNow();
    const upkeep = every(2 * SECOND, 'upkeep', log, () => {
      saveDaemonState(gatherer, { problems: problems(), queueDepth: ingest.queueDepth });
    });
    group.add(upkeep).runNow();
    log.info(`gatherer ready, with Redis at ${describeRedis(address)}`);
    return { gatherer };
  });
}
