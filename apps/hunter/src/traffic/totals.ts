import { readRobotsTxts } from '@bad-ips/core/config/robots-txt';
import type { Config } from '@bad-ips/core/config/schema';
import { isShared, targetOf } from '@bad-ips/core/net/address';
import type { Log } from '@bad-ips/core/platform/log';
import { every, type Service, ServiceGroup } from '@bad-ips/core/platform/service';
import type { WebRequest } from '@bad-ips/core/protocol/finding';
import { MAX_TOTALS_VISITORS, type TrafficTotals, type VisitorTotals } from '@bad-ips/core/protocol/traffic';
import { MINUTE } from '@bad-ips/core/text/duration';
import { engineClaimedBy } from '@bad-ips/scoring/networks/engines';
import { createRequestScorer } from '@bad-ips/scoring/networks/request';
import { countsOnOpenPath } from '@bad-ips/scoring/networks/sightings';
import { BIT, countSignals, emptyCounts } from '@bad-ips/scoring/networks/signals';

/** Past this many addresses, totals go out before their time. */
const MAX_WAITING = 5000;

interface TrafficOptions {
  config: Config;
  log: Log;
  /** Whether blocked networks may ask for this URL. */
  isOpen(url: string): boolean;
  /** Whether the guard turns this request away. */
  isRefused(ip: string, url: string): boolean;
  /** Puts totals in the outbox. */
  send(totals: TrafficTotals): void;
}

export interface Traffic extends Service {
  observe(ip: string, request: WebRequest): void;
}

/** Adds up each visitor's requests, for the gatherer to judge networks by. */
export function countTraffic({ config, log, isOpen, isRefused, send }: TrafficOptions): Traffic {
  const waiting = new Map<string, VisitorTotals>();
  const warn = (message: string): void => log.warn(message);
  let scoreRequest = createRequestScorer(config.robots, readRobotsTxts(config, warn));

  function report(): void {
    const visitors = [...waiting.values()];
    waiting.clear();
    while (visitors.length > 0) send({ visitors: visitors.splice(0, MAX_TOTALS_VISITORS) });
  }

  const group = new ServiceGroup();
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
      if (request.status === 403 && isRefused(ip, request.url)) return;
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
