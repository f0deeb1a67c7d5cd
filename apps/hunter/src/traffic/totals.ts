import { readRobotsTxts } from '@bad-ips/core/config/robots-txt';
import type { Config } from '@bad-ips/core/config/schema';
import { isShared, targetOf } from '@bad-ips/core/net/address';
import type { Log } from '@bad-ips/core/platform/log';
import { every, type Service, ServiceGroup } from '@bad-ips/core/platform/service';
import type { WebRequest } from '@bad-ips/core/protocol/finding';
import {
  type CrawlerTotals,
  MAX_TOTALS_VISITORS,
  type TrafficTotals,
  type VisitorTotals,
} from '@bad-ips/core/protocol/traffic';
import { MINUTE } from '@bad-ips/core/text/duration';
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
  isRefused(ip: string, url: string, agent: string): boolean;
  /** Takes every request that counts, and also those that the guard refused. */
  scored(ip: string, request: WebRequest, signals: number, at: number): void;
  /** Puts totals in the outbox. Without a fleet it is unset, and nothing is added up. */
  send?(totals: TrafficTotals): void;
}

export interface Traffic extends Service {
  /** `at` is the line's time. */
  observe(ip: string, request: WebRequest, at: number): void;
}

/** Adds up each visitor's requests, for the gatherer to judge networks by. */
export function countTraffic({ config, log, isOpen, isRefused, scored, send }: TrafficOptions): Traffic {
  const waiting = new Map<string, VisitorTotals>();
  /** By the log's minute, so that a backlog does not look like a hasty crawl. */
  const declared = new Map<string, CrawlerTotals>();
  const warn = (message: string): void => log.warn(message);
  let scorer = createRequestScorer(config.robots, readRobotsTxts(config, warn));

  function report(): void {
    if (!send) return;
    const visitors = [...waiting.values()];
    waiting.clear();
    while (visitors.length > 0) send({ visitors: visitors.splice(0, MAX_TOTALS_VISITORS) });
    const crawlers = [...declared.values()];
    declared.clear();
    while (crawlers.length > 0) send({ visitors: [], crawlers: crawlers.splice(0, MAX_TOTALS_VISITORS) });
  }

  function totalsIn<Totals>(all: Map<string, Totals>, key: string, fresh: () => Totals): Totals {
    const known = all.get(key);
    if (known) return known;
    if (all.size >= MAX_WAITING) report();
    const totals = fresh();
    all.set(key, totals);
    return totals;
  }

  const group = new ServiceGroup();
  group.add({ stop: report });
  group.add(every(config.robots.report_interval, 'reporting traffic', log, report));
  group.add(
    every(5 * MINUTE, 'reading robots.txt', log, () => {
      scorer = createRequestScorer(config.robots, readRobotsTxts(config));
    }),
  );

  return {
    observe(ip, request, at) {
      if (isShared(ip)) return;
      const signals = scorer.signalsOf(request);
      if (!signals || (!countsOnOpenPath(signals) && isOpen(request.url))) return;
      scored(ip, request, signals, at);
      if (!send) return;
      // A block must not keep itself alive by its own refusals.
      if (request.status === 403 && isRefused(ip, request.url, request.agent)) return;
      const target = targetOf(ip);
      const name = scorer.nameOf(request, signals);
      if (name && signals & BIT.robotPage) {
        const key = `${target} ${name} ${Math.floor(at / MINUTE)}`;
        countSignals(totalsIn(declared, key, (): CrawlerTotals => [target, emptyCounts(), name, at])[1], signals);
        return;
      }
      const totals = totalsIn(waiting, target, (): VisitorTotals => [target, emptyCounts()]);
      countSignals(totals[1], signals);
      if (name) totals[2] ??= [name, ip];
    },
    stop: () => group.stop(),
  };
}
