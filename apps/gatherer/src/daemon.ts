import { makeRoleDir } from '@bad-ips/core/config/state-dir';
import { lockFolder } from '@bad-ips/core/platform/lock';
import { describeRedis, watchRedis } from '@bad-ips/core/platform/redis';
import { every, type Service, startGroup } from '@bad-ips/core/platform/service';
import { MINUTE, SECOND } from '@bad-ips/core/text/duration';
import { Registry } from 'prom-client';
import { startAlerts } from './alerts/service.ts';
import { startSubscriptions } from './blocks/subscriptions.ts';
import { endWidenedBlocks } from './blocks/widened.ts';
import { publishOwnHosts, resolveAllowed } from './feed/own-hosts.ts';
import { createGatherer, type Gatherer, type GathererOptions } from './gatherer.ts';
import { startHttp } from './http/service.ts';
import { startNetworks } from './networks/service.ts';
import { rehearse } from './rehearsal.ts';
import { ReportThread } from './reports/thread.ts';
import { startAbuseReports } from './review/abuse-reports.ts';
import { prune } from './store/retention.ts';
import { usesAcl } from './transport/enroll.ts';
import { Ingest } from './transport/ingest.ts';
import { registerMetrics } from './transport/metrics.ts';
import { Publisher } from './transport/publisher.ts';
import { gathererRedis } from './transport/redis/address.ts';
import { startPrivateRedis } from './transport/redis/private-server.ts';
import { keepUsers } from './transport/redis/users.ts';
import { refuseOldRedis } from './transport/redis/version.ts';
import { startReports } from './transport/reports.ts';
import { startReview } from './transport/review.ts';

const REPORT_THREAD = new URL('./report-thread.js', import.meta.url);

export function startGatherer(options: GathererOptions): Promise<Service & { gatherer: Gatherer }> {
  const { config, log } = options;
  return startGroup(async (group) => {
    group.add(lockFolder(makeRoleDir(config, 'gatherer'), 'gatherer'));
    const gatherer = createGatherer(options);
    group.add({ stop: () => gatherer.close() });
    endWidenedBlocks(gatherer);
    rehearse(gatherer);
    if (!config.global.redis_url) group.add(await startPrivateRedis(gatherer));
    else await refuseOldRedis(gathererRedis(gatherer));

    const address = gathererRedis(gatherer);
    const link = group.add(watchRedis(address, log, { enableOfflineQueue: false, socketTimeout: 5 * SECOND }));
    const { redis } = link;
    if (usesAcl(gatherer)) group.add(keepUsers(gatherer, redis));
    const publisher = group.add(new Publisher(gatherer, redis));
    const registry = new Registry();
    const metrics = registerMetrics(gatherer, registry, {
      queueDepth: () => ingest.queueDepth,
      redisIsUp: () => redis.status === 'ready',
    });
    const protectOwnHosts = group.add(
      every(MINUTE, 'protecting own hosts', log, () => publishOwnHosts(gatherer, address)),
    );
    protectOwnHosts.runNow();
    group
      .add(every(config.global.resolve_interval, 'resolving allowed host names', log, () => resolveAllowed(gatherer)))
      .runNow();
    const ingest: Ingest = group.add(new Ingest(gatherer, { address, redis, publisher, metrics }));

    const problems = (): string[] => [link.problem(), ingest.failure].filter((problem) => problem !== undefined);
    group.add(await startReview(gatherer, address, registry));
    group.add(await startNetworks(gatherer, registry));
    group.add(startSubscriptions(gatherer));
    group.add(startAbuseReports(gatherer));
    // A thread each, so that a slow mail server does not hold up the dashboard.
    group.add(await startReports(gatherer, address, registry, new ReportThread(config, REPORT_THREAD)));
    group.add(await startHttp(gatherer, { registry, problems }, new ReportThread(config, REPORT_THREAD)));

    group.add(every(MINUTE, 'retention', log, () => prune(gatherer))).runNow();
    group.add(every(5 * SECOND, 'campaigns', log, () => gatherer.campaigns.advance()));
    const upkeep = every(2 * SECOND, 'upkeep', log, () => {
      gatherer.meta.update('daemon', { problems: problems(), queueDepth: ingest.queueDepth });
    });
    group.add(upkeep).runNow();
    if (config.alert.size > 0) group.add(await startAlerts(gatherer));
    log.info(`gatherer ready, with Redis at ${describeRedis(address)}`);
    return { gatherer };
  });
}
