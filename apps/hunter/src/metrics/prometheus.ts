import { createRequire } from 'node:module';
import type * as client from 'prom-client';

/** prom-client's index also loads TLS, clustering and OpenTelemetry, which cost an idle hunter several megabytes. */
const load = (part: string) => createRequire(import.meta.url)(`prom-client/lib/${part}`);

export const Registry: typeof client.Registry = load('registry');
export const Counter: typeof client.Counter = load('counter');
export const Gauge: typeof client.Gauge = load('gauge');
export const Histogram: typeof client.Histogram = load('histogram');
export type Registry = client.Registry;
