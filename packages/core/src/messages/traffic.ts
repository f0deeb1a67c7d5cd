export type TrafficTotals = unknown;
