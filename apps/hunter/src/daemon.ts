import type { Config } from '@bad-ips/core/config/schema';
import { makeRoleDir } from '@bad-ips/core/config/state-dir';
import { isHostTarget } from '@bad-ips/core/net/target';
import { isCorrupt } from '@bad-ips/core/platform/database';
import { lockFolder } from '@bad-ips/core/platform/lock';
import type { Log } from '@bad-ips/core/platform/log';
import { subjectOf } from '@bad-ips/core/platform/replica';
import { every, type Service, startGroup } from '@bad-ips/core/platform/service';
import type { SourceState } from '@bad-ips/core/protocol/batch';
import { faultsOf } from '@bad-ips/core/protocol/faults';
import { generateKeys } from '@bad-ips/core/protocol/signing';
import type { Token } from '@bad-ips/core/protocol/token';
import { HOUR, MINUTE, SECOND } from '@bad-ips/core/text/duration';
import { describeError } from '@bad-ips/core/text/user-error';
import { redisAddresses } from '@bad-ips/core/trust/host-addresses';
import { DesiredSet } from './blocking/desired-set.ts';
import { resolveAllowed } from './blocking/named-hosts.ts';
import { Tracker } from './blocking/tracker.ts';
import { createDetection } from './detection/detection.ts';
import { defaultSources, repeatedBy } from './detection/discover.ts';
import type { Enforcer } from './firewall/enforcer.ts';
import { watchListeners } from './firewall/listeners.ts';
import { openEnforcer } from './firewall/open.ts';
import { tokenOf } from './fleet/token.ts';
import type { Uplink } from './fleet/uplink.ts';
import { serveGuard } from './guard/endpoint.ts';
import { FleetList } from './guard/fleet-list.ts';
import { openPathsOf, siteOf } from './guard/site.ts';
import { type HunterMetrics, registerMetrics } from './http/metrics.ts';
import { serveMonitoring } from './http/monitoring.ts';
import { Learner } from './learning/learner.ts';
import { Registry } from './metrics/prometheus.ts';
import { awaitOrders, lockFirewall } from './operator/handover.ts';
import { describeHost } from './operator/health.ts';
import { saveDaemonState } from './operator/status.ts';
import { HostPolicy } from './policy/host-policy.ts';
import { discovers, followSources } from './sources/follow.ts';
import { readMeta, writeMeta } from './store/meta.ts';
import { type HunterStore, openOrReplaceState } from './store/state.ts';
import { endWidenedBlocks } from './store/widened.ts';
import { Sieges } from './traffic/sieges.ts';
import { countTraffic } from './traffic/totals.ts';

export interface HunterOptions {
  config: Config;
  log: Log;
  /** Leaves the firewall alone. */
  dryRun?: boolean;
  /** Whether the fleet must not act on what this hunter sees. Unset: in a dry run. */
  onlyObserves?(): boolean;
  /** In place of the one in the config. */
  token?: Token;
  /** Called when only a fresh start helps. */
  restart?(): void;
}

interface Parts {
  log: Log;
  state: HunterStore;
  enforcer: Enforcer;
  desired: DesiredSet;
  tracker: Tracker;
  metrics: HunterMetrics;
  describe(): ReturnType<typeof describeHost>;
  followPolicy(): void;
  failed(error: unknown): void;
}

/** Logs each kind of failure once a minute, and asks for a restart when the database turns out to be corrupt. */
function failureHandler({ log, restart }: HunterOptions): (error: unknown) => void {
  const loggedAt = new Map<string, number>();
  return (error) => {
    const message = describeError(error);
    if (Date.now() - (loggedAt.get(message) ?? 0) < MINUTE) return;
    if (loggedAt.size > 100) loggedAt.clear();
    loggedAt.set(message, Date.now());
    log.error(message);
    if (isCorrupt(error)) restart?.();
  };
}

/** BullMQ is loaded only by a hunter that has a fleet. */
async function joinFleet(token: Token, parts: Parts): Promise<Uplink> {
  const { log, state, enforcer, desired, tracker, metrics, failed, describe } = parts;
  const { Uplink } = await import('./fleet/uplink.ts');
  let propagationTime: number | undefined;
  return new Uplink({
    token,
    state,
    log,
    failed,
    forged() {
      metrics.countForgery();
      failed("ignored a message in Redis that does not bear the gatherer's signature");
    },
    replaced() {
      desired.rebuild();
      parts.followPolicy();
    },
    applied({ changes, at }, lifted) {
      tracker.follow(changes, lifted);
      if (changes.some((change) => subjectOf(change).kind === 'policy')) parts.followPolicy();
      if (!changes.some((change) => change.op === 'put' && change.entry.kind === 'block')) return;
      void enforcer.settled().then(() => {
        propagationTime = Math.max(0, Date.now() + state.mirror.clockOffset - at);
        metrics.timePropagation(propagationTime);
      });
    },
    status() {
      const status = { ...describe(), propagationTime };
      propagationTime = undefined;
      return status;
    },
  });
}

export function startHunter(options: HunterOptions): Promise<Service> {
  const { config: own, log, dryRun = false, token = tokenOf(own), onlyObserves = () => dryRun } = options;
  return startGroup(async (group) => {
    const known = discovers(own) ? defaultSources() : undefined;
    const newDetection = () =>
      createDetection(config, { isTrustedProxy: (ip) => desired.isTrustedProxy(ip), repeats: repeatedBy(known) });
    group.add(lockFolder(makeRoleDir(own, 'hunter'), 'hunter'));
    group.add(await lockFirewall(own));
    const state = openOrReplaceState(own, log);
    group.add({ stop: () => state.close() });
    state.mirror.belongTo(token?.gathererKey);
    const policy = new HostPolicy(own, state, token?.name, log);
    const { config } = policy;
    const detection = newDetection();
    endWidenedBlocks(state);
    const enforcer = group.add(await openEnforcer({ config, log, dryRun, db: state.db }));
    const desired: DesiredSet = new DesiredSet(config, state, enforcer);
    group.add(watchListeners(desired, log));

    const sieges = new Sieges({ config, log, state, report: (event) => tracker.report(event) });

    const registry = new Registry();
    const metrics = registerMetrics(registry, {
      firewall: () => enforcer.health(),
      capacity: config.hunter.max_firewall_entries,
      outboxDepth: () => (token ? state.outbox.depth() : 0),
      feedLag: () => Math.max(0, (uplink?.head ?? 0) - state.mirror.position.seq),
      healthy: () => problems().length === 0,
      sieges: () => sieges.count,
    });
    const failed = failureHandler(options);
    let uplink: Uplink | undefined;

    const keys = token?.keys ?? generateKeys();
    let guards: true | undefined;
    const used = (): void => {
      guards = true;
      uplink?.wake(true);
    };
    const list = group.add(new FleetList(config, state.mirror.entries, desired, [keys.publicKey], sieges));
    if (config.guard.listen)
      group.add(await serveGuard({ listen: config.guard.listen, list, config, log, registry, keys, used }));
    const bouncers =
      config.bouncers.listen &&
      group.add(
        await (await import('./bouncers/server.ts')).serveBouncers({
          listen: config.bouncers.listen,
          config,
          log,
          state,
          desired,
        }),
      );
    const traffic = countTraffic({
      config,
      log,
      isOpen: openPathsOf(siteOf(config)),
      isRefused: (ip, url, agent) => list.policy.refusalOf(ip, url, agent) !== undefined,
      scored: sieges.see,
      send: token && ((totals) => tracker.report({ type: 'traffic', at: Date.now(), totals })),
    });
    group.add(traffic);
    const saved = (urgent: boolean): void => uplink?.wake(urgent);
    // In a fleet, the gatherer sends the alerts.
    const alerts =
      !token && config.alert.size > 0
        ? (await import('./alerts/host-alerts.ts')).hostAlerts({ config, log, state, dryRun })
        : undefined;
    const tracker: Tracker = new Tracker({
      config,
      log,
      dryRun,
      alone: !token && !alerts,
      onlyObserves,
      state,
      desired,
      detection,
      metrics,
      visited: traffic.observe,
      saving: alerts?.hear,
      saved,
      failed,
    });
    group.add({ stop: () => tracker.save() });
    const sources = group.add(
      followSources({
        config,
        discover: () => known ?? defaultSources(),
        journalGroups: detection.journalGroups(),
        sink: tracker,
        log,
        held: true,
      }),
    );
    const learner = group.add(
      new Learner({
        log,
        state,
        sources,
        newDetection,
        isAllowed: (ip) => Boolean(desired.allowList.why(ip)),
        fleet: () => (token && !onlyObserves() ? token.gathererKey : ''),
        met: (target, login) => tracker.meet(target, login),
      }),
    );

    const sourceStates = (): SourceState[] =>
      sources.states().map((each) => {
        const { lines = 0, recognised = 0, cutOff } = tracker.readers.get(each.source) ?? {};
        return { ...each, lines, recognised, cutOff: cutOff?.count || undefined };
      });
    const describe = () => ({
      ...describeHost(config, enforcer.health(), sourceStates(), dryRun),
      policy: policy.status,
      guards,
    });
    const followPolicy = (): void => {
      if (policy.refresh()) {
        tracker.reconfigure(newDetection());
        desired.rebuild();
      }
      uplink?.wake(true);
    };
    if (token)
      uplink = group.add(
        await joinFleet(token, { log, state, enforcer, desired, tracker, metrics, failed, describe, followPolicy }),
      );
    const problems = (): string[] =>
      [
        ...faultsOf(describe()).map(({ detail }) => detail),
        tracker.failure,
        uplink?.problem(),
        bouncers?.problem(),
      ].filter((problem) => problem !== undefined);
    const { listen } = config.hunter;
    if (listen) group.add(await serveMonitoring({ listen, log, registry, problems }));

    const reportOwnLists = (): void => {
      const lists = state.own.lists();
      const text = JSON.stringify(lists);
      if (!token || text === (readMeta(state.db, 'own_lists') ?? '{"allowed":[],"prefixes":[]}')) return;
      tracker.report({ type: 'own-lists', at: Date.now(), ...lists });
      writeMeta(state.db, 'own_lists', text);
    };
    desired.changes.on('block', (target) => isHostTarget(target) || reportOwnLists());
    reportOwnLists();
    const takeOrder = (): Enforcer => {
      tracker.followOrders();
      desired.rebuild();
      reportOwnLists();
      uplink?.wake(true);
      return enforcer;
    };
    group.add(awaitOrders({ config, state }, log, takeOrder));

    const repeat = (interval: number, name: string, task: () => unknown): void => {
      const guarded = async (): Promise<unknown> => task();
      group.add(every(interval, name, log, () => guarded().catch(failed))).runNow();
    };
    repeat(2 * SECOND, 'saving', () => {
      tracker.advance();
      saveDaemonState(state, {
        name: token?.name,
        firewall: enforcer.health(),
        dryRun,
        sources: sourceStates(),
        problems: problems(),
      });
    });
    repeat(SECOND, 'watching for sieges', () => sieges.advance());
    repeat(5 * SECOND, 'checking the allow list', () => desired.checkAllowList());
    const resolveNames = () =>
      resolveAllowed(config, state, () => {
        desired.checkAllowList();
        reportOwnLists();
      });
    group.add(every(config.global.resolve_interval, 'resolving allowed host names', log, resolveNames)).runNow();
    repeat(HOUR, 'retention', () => state.prune());
    repeat(30 * SECOND, 'trimming the outbox', () => {
      // A hunter that works alone keeps events only to restore its counts.
      if (!token) state.outbox.acknowledge(state.outbox.lastSeq());
      const lost = state.outbox.prune(config.hunter.max_outbox_events);
      metrics.countDroppedEvents(lost);
      if (lost > 0) log.warn(`the outbox is full; its ${lost} oldest events were dropped`);
    });
    repeat(5 * MINUTE, "finding Redis's address", async () => {
      // While the name does not resolve, the last known addresses stay.
      const addresses = token ? await redisAddresses(token.redis).catch(() => undefined) : [];
      if (!addresses || !state.db.open) return;
      writeMeta(state.db, 'redis_addresses', addresses);
      desired.checkAllowList();
    });

    // Last, so that blocking goes on while a stop waits for a target.
    if (alerts) group.add(alerts.start(describe));

    await learner.released;
    await enforcer.settled();
    const { backEnd } = enforcer.health();
    const mode = backEnd === 'none' ? 'it only watches, and changes no firewall' : `blocking with ${backEnd}`;
    log.info(`hunter ready, ${token ? `as ${token.name}` : 'without a fleet'}: ${mode}`);
    return {};
  });
}
