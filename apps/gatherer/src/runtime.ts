import type { RedisAddress } from '@bad-ips/core/net/endpoint';
import type { Registry } from 'prom-client';
import type { Gatherer } from './gatherer.ts';

/** What the daemon gives to each of its parts. */
export interface Runtime {
  gatherer: Gatherer;
  redis: RedisAddress;
  metrics: Registry;
  /** Why the daemon is unhealthy; empty if it is well. */
  problems(): string[];
}
