import { SECOND } from '@bad-ips/core/text/duration';
import { Counter, Gauge, Histogram, type Registry } from 'prom-client';
import type { WithFeed } from '../feed/feed.ts';
import { type HunterCondition, hunterConditions } from '../members/conditions.ts';
import type { State } from '../store/state.ts';

export interface PipelineMetrics {
  countBatch(events: number, propagationTime: number | undefined): void;
}

interface Readings {
  queueDepth(): number;
  redisIsUp(): boolean;
}

type MetricsParts = Pick<State, 'entries' | 'fleetBlocks' | 'members' | 'now' | 'setAside'> & WithFeed;

export function registerMetrics(parts: MetricsParts, registry: Registry, readings: Readings): PipelineMetrics {
  const { entries, feed, fleetBlocks, now, setAside } = parts;
  const named = (name: string, help: string) => ({ name: `bad_ips_${name}`, help, registers: [registry] });
  const gauge = (name: string, help: string, read: () => number | boolean): Gauge =>
    new Gauge({
      ...named(name, help),
      collect() {
        this.set(Number(read()));
      },
    });
  // A scrape collects all gauges in one go, so they share one reading of the hunters.
  let reading: HunterCondition[] | undefined;
  const hunters = (): HunterCondition[] => {
    queueMicrotask(() => {
      reading = undefined;
    });
    reading ??= hunterConditions(parts);
    return reading;
  };
  const hunterGauge = (name: string, help: string, read: (hunter: HunterCondition) => number | boolean): Gauge =>
    new Gauge({
      ...named(`hunter_${name}`, help),
      labelNames: ['hunter'],
      collect() {
        this.reset();
        for (const hunter of hunters()) this.set({ hunter: hunter.name }, Number(read(hunter)));
      },
    });

  gauge('fleet_blocks', 'Fleet blocks in force.', () => fleetBlocks.countInForce(now()));
  gauge('fleet_sieges', 'Sieges in force in the fleet.', () => entries.list('siege').length);
  gauge('feed_head', 'The number of the latest feed message.', () => feed.head().seq);
  gauge('paused', '1 while the fleet is paused.', () => entries.isPaused());
  gauge('evidence_queue_depth', 'Batches waiting in Redis.', readings.queueDepth);
  gauge('redis_up', '1 while Redis is connected.', readings.redisIsUp);
  hunterGauge('last_seen_timestamp_seconds', 'When the hunter last reported.', (h) => (h.lastSeen ?? 0) / SECOND);
  hunterGauge('feed_lag', "Feed messages that have not reached the hunter's firewall.", (h) => h.lag);
  hunterGauge('outbox_depth', 'Events waiting on the hunter.', (h) => h.status?.outboxDepth ?? 0);
  hunterGauge('firewall_failing', "1 while the hunter's firewall refuses writes.", (h) => !!h.status?.firewallError);
  hunterGauge(
    'faults',
    'Faults that leave the host less protected, such as a log that cannot be read.',
    (h) => h.faults.length,
  );
  hunterGauge('rate_limited', "1 while the hunter's blocks stay local.", (h) => h.rateLimited);
  new Counter({
    ...named('set_aside_total', 'Messages and events that could not be used.'),
    collect() {
      this.reset();
      this.inc(setAside.count());
    },
  });

  const stored = new Counter(named('events_stored_total', 'Events stored from hunters.'));
  const propagation = new Histogram({
    ...named('propagation_seconds', "From a verdict to a hunter's firewall, sampled once a report."),
    buckets: [0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10, 60],
  });
  return {
    countBatch(events, propagationTime) {
      stored.inc(events);
      if (propagationTime !== undefined) propagation.observe(propagationTime / SECOND);
    },
  };
}
