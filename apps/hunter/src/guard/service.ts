import { readRobotsTxts } from '@bad-ips/core/config/robots-txt';
import { isShared, targetOf } from '@bad-ips/core/net/address';
import { every, ServiceGroup } from '@bad-ips/core/platform/service';
import { MAX_TOTALS_VISITORS, type VisitorTotals } from '@bad-ips/core/protocol/traffic';
import { MINUTE } from '@bad-ips/core/text/duration';
import { engineClaimedBy } from '@bad-ips/scoring/networks/engines';
import { createRequestScorer } from '@bad-ips/scoring/networks/request';
import { countsOnOpenPath } from '@bad-ips/scoring/networks/sightings';
import { BIT, countSignals, emptyCounts } from '@bad-ips/scoring/networks/signals';
import type { RobotDefence, RobotRuntime } from '../runtime.ts';
import { serveGuard } from './endpoint.ts';
import { FleetList } from './fleet-list.ts';
import { openPathsOf, siteOf } from './site.ts';

/** Past this many addresses, totals go out before their time. */
const MAX_WAITING = 5000;

export async function startRobotDefence(runtime: RobotRuntime): Promise<RobotDefence> {
  const { config, log } = runtime;
  const isOpen = openPathsOf(siteOf(config));
  const waiting = new Map<string, VisitorTotals>();
  const warn = (message: string): void => log.warn(message);
  let scoreRequest = createRequestScorer(config.robots, readRobotsTxts(config, warn));

  function report(): void {
    const visitors = [...waiting.values()];
    waiting.clear();
    while (visitors.length > 0) runtime.report({ visitors: visitors.splice(0, MAX_TOTALS_VISITORS) });
  }

  const group = new ServiceGroup();
  const list = group.add(new FleetList(runtime));
  if (config.guard.listen) group.add(await serveGuard(config.guard.listen, list, runtime));
  group.add({ stop: report });
  group.add(every(config.robots.report_interval, 'reporting traffic', log, report));
  group.add(
    every(5 * MINUTE, 'reading robots.txt', log, () => {
      scoreRequest = createRequestScorer(config.robots, readRobotsTxts(config));
    }),
  );

  return {
    observe(ip, request) {
      if (isShared(ip)) return;
      // A block must not keep itself alive by its own refusals.
      if (request.status === 403 && list.policy.refusalOf(ip, request.url)) return;
      const signals = scoreRequest(request);
      if (!countsOnOpenPath(signals) && isOpen(request.url)) return;
      const target = targetOf(ip);
      let totals = waiting.get(target);
      if (!totals) {
        if (waiting.size >= MAX_WAITING) report();
        totals = [target, emptyCounts()];
        waiting.set(target, totals);
      }
      countSignals(totals[1], signals);
      const engine = signals & BIT.fakeEngine && !totals[2] && engineClaimedBy(request.agent);
      if (engine) totals[2] = [engine.name, ip];
    },
    stop: () => group.stop(),
  };
}
