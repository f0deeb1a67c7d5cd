import type { EventEmitter } from 'node:events';
import type { Config } from '@bad-ips/core/config/schema';
import type { Log } from '@bad-ips/core/platform/log';
import type { Replica } from '@bad-ips/core/platform/replica';
import type { Service } from '@bad-ips/core/platform/service';
import type { WebRequest } from '@bad-ips/core/protocol/finding';
import type { TrafficTotals } from '@bad-ips/core/protocol/traffic';
import type { Registry } from 'prom-client';

/** A block in force on this host, the hunter's own or the fleet's. `until` is by this host's clock. */
export interface ActiveBlock {
  target: string;
  origin: 'local' | 'review' | 'operator';
  service: string;
  reason: string;
  until: number;
}

/** What the daemon gives to robot defence. */
export interface RobotRuntime {
  config: Config;
  log: Log;
  metrics: Registry;
  /** The fleet's entries: networks, crawlers, proxies, and whether it is paused. */
  entries: Replica;
  /** Every prefix that is never blocked here. */
  allowed(): string[];
  /** Reads the database, one row at a time; finish the loop before yielding to other work. */
  blocks(): Iterable<ActiveBlock>;
  /** `block`: one target's end time changed (undefined: released). `reset`: anything else did, so read it all again. */
  changes: EventEmitter<{ block: [target: string, until: number | undefined]; reset: [] }>;
  /** Puts totals in the outbox. */
  report(totals: TrafficTotals): void;
}

export interface RobotDefence extends Service {
  /** Called for every access-log line whose address is not allowed. */
  observe(ip: string, request: WebRequest, at: number): void;
}
