import { MINUTE, SECOND } from '../text/duration.ts';

export const SHORTEST_HEARTBEAT = 5 * SECOND;
export const LONGEST_HEARTBEAT = 2 * MINUTE;
const HEARTBEATS_A_SECOND = 500;

/** How often a hunter with nothing to say reports. A large fleet beats more slowly, so that it costs no more. */
export function heartbeatOf(hunters: number): number {
  return Math.min(Math.max(Math.ceil(hunters / HEARTBEATS_A_SECOND) * SECOND, SHORTEST_HEARTBEAT), LONGEST_HEARTBEAT);
}
