import { HOUR, MINUTE, SECOND } from '@bad-ips/core/text/duration';
import { Clock } from './clock.ts';
import { ParsedLine } from './entry.ts';

const ZONE_STEP = 15 * MINUTE;
const WIDEST_ZONE_GAP = 26 * HOUR;
/** How long a line may take from its stamp to the disk. */
const WRITE_DELAY = 5 * SECOND;

/**
 * What to add to a file's stamps, judged by its last lines and the time of its last write. A stamp without a zone
 * that misses that time by just a zone's offset is in another zone, and no line was written after it.
 */
export function clockShift(lastLines: readonly string[], writtenAt: number): number {
  const entry = new ParsedLine(() => undefined);
  const clock = new Clock();
  for (const line of lastLines.toReversed()) {
    entry.parse(line);
    if (entry.time !== undefined) return 0;
    const time = entry.stampAt < 0 ? undefined : clock.read(entry.text, entry.stampAt);
    if (time === undefined) continue;
    const gap = writtenAt - time;
    if (clock.hasZone || Math.abs(gap) > WIDEST_ZONE_GAP) return 0;
    const offset = Math.round(gap / ZONE_STEP) * ZONE_STEP;
    return Math.abs(gap - offset) <= WRITE_DELAY ? offset : Math.min(0, gap);
  }
  return 0;
}
