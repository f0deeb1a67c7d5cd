import type { FindingKind } from '@bad-ips/core/protocol/finding';
import { SECOND } from '@bad-ips/core/text/duration';
import type { TrackerMetrics } from '../blocking/tracker.ts';
import { Counter, Gauge, Histogram, type Registry } from '../metrics/prometheus.ts';
import type { FirewallHealth } from '../store/daemon-state.ts';

export interface HunterMetrics extends TrackerMetrics {
  countDroppedEvents(count: number): void;
  countForgery(): void;
  timePropagation(milliseconds: number): void;
}

interface Readings {
  firewall(): FirewallHealth;
  capacity: number;
  outboxDepth(): number;
  feedLag(): number;
  healthy(): boolean;
  sieges(): number;
}

export function registerMetrics(registry: Registry, readings: Readings): HunterMetrics {
  const named = (name: string, help: string) => ({ name: `bad_ips_${name}`, help, registers: [registry] });
  const gauges: [name: string, help: string, read: () => number | boolean][] = [
    ['firewall_entries', 'Entries in the firewall.', () => readings.firewall().entries],
    ['firewall_capacity', 'max_firewall_entries.', () => readings.capacity],
    ['firewall_shed', 'Blocks left out because the firewall is full.', () => readings.firewall().shed],
    ['outbox_depth', 'Events that the gatherer has not stored yet.', readings.outboxDepth],
    ['feed_lag', 'Feed messages that this hunter has not applied.', readings.feedLag],
    ['sieges', 'Sieges in force on this host, without those that the config forces.', readings.sieges],
    ['healthy', '1 while /healthz answers 200.', readings.healthy],
  ];
  for (const [name, help, read] of gauges) {
    new Gauge({
      ...named(name, help),
      collect() {
        this.set(Number(read()));
      },
    });
  }
  new Counter({
    ...named('firewall_errors_total', 'Writes that the firewall refused.'),
    collect() {
      this.reset();
      this.inc(readings.firewall().failedWrites);
    },
  });

  const lines = new Counter(named('lines_total', 'Log lines read.'));
  const skippedLines = new Counter(named('lines_skipped_total', 'Log lines over 64 KB.'));
  const cutOff = new Counter(
    named('patterns_cut_off_total', "Times that a fail2ban filter's pattern ran out of steps."),
  );
  // Labels cost as much as reading a line does, so findings are added up here until the next scrape.
  const found = new Map<string, Partial<Record<FindingKind, number>>>();
  new Counter({
    ...named('findings_total', 'Findings.'),
    labelNames: ['service', 'kind'],
    collect() {
      for (const [service, counts] of found)
        for (const [kind, count] of Object.entries(counts)) this.inc({ service, kind }, count);
      found.clear();
    },
  });
  const blocks = new Counter({ ...named('blocks_total', "The hunter's own blocks."), labelNames: ['service'] });
  const dropped = new Counter(named('outbox_dropped_total', 'Events dropped because the outbox was full.'));
  const forgeries = new Counter(named('forged_messages_total', "Messages in Redis without the gatherer's signature."));
  const propagation = new Histogram({
    ...named('feed_delay_seconds', 'From a verdict to this firewall.'),
    buckets: [0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10, 60],
  });
  return {
    countLines(count, skipped) {
      lines.inc(count);
      skippedLines.inc(skipped);
    },
    countCutOff: (count) => cutOff.inc(count),
    countFinding(service, kind) {
      const counts = found.get(service);
      if (counts) counts[kind] = (counts[kind] ?? 0) + 1;
      else found.set(service, { [kind]: 1 });
    },
    countBlock: (service) => blocks.inc({ service }),
    countDroppedEvents: (count) => dropped.inc(count),
    countForgery: () => forgeries.inc(),
    timePropagation: (milliseconds) => propagation.observe(milliseconds / SECOND),
  };
}
