import { MINUTE, SECOND } from '@bad-ips/core/text/duration';

/** A modest pace is a page a second, after a first burst. */
const TIME_A_PAGE = SECOND;
const BURST = 120;

/** By then nothing is owed. A log that goes back further than this is another log. */
export const PACE_MEMORY = 5 * MINUTE;

/** The pages that a crawler is ahead of a modest pace, at a time of the site's log. */
export interface Pace {
  at: number;
  ahead: number;
}

/** Whose pace a declared request adds to. Previews and monitors act for many people at once, so each has its own. */
export function pacerOf(name: string, target: string, isService: boolean): string {
  return isService ? `${name} ${target}` : name;
}

/** Adds pages to a pace, and gives how many of them came too fast. */
export function keepPace(pace: Pace, at: number, pages: number): number {
  if (at > pace.at || pace.at - at > PACE_MEMORY) {
    pace.ahead = Math.max(0, pace.ahead - Math.abs(at - pace.at) / TIME_A_PAGE);
    pace.at = at;
  }
  const hasty = Math.max(0, pace.ahead + pages - BURST);
  pace.ahead += pages - hasty;
  return hasty;
}
