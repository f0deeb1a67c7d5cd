import { MINUTE, SECOND } from '../text/duration.ts';

/** What the gatherer asks of each hunter, so that a large fleet presses no harder on it and on Redis than a small one. */
export interface Pace {
  /** How often to report with nothing to say. */
  heartbeat: number;
  /** Over how long to spread the attempts to reconnect. */
  rejoin: number;
}

export const FASTEST: Pace = { heartbeat: 5 * SECOND, rejoin: 0 };
const SLOWEST: Pace = { heartbeat: 5 * MINUTE, rejoin: 3 * MINUTE };
const HEARTBEATS_A_SECOND = 250;
const HANDSHAKES_A_SECOND = 200;

export function bounded(pace: Pace): Pace {
  const within = (key: keyof Pace): number => Math.min(Math.max(Math.round(pace[key]), FASTEST[key]), SLOWEST[key]);
  return { heartbeat: within('heartbeat'), rejoin: within('rejoin') };
}

export function paceOf(hunters: number): Pace {
  return bounded({
    heartbeat: (hunters / HEARTBEATS_A_SECOND) * SECOND,
    rejoin: (hunters / HANDSHAKES_A_SECOND) * SECOND,
  });
}
