import { statSync } from 'node:fs';
import type { OutsideClient } from '@bad-ips/core/platform/outside-client';
import { DAY, HOUR } from '@bad-ips/core/text/duration';
import { doubtAbout, extentOf } from '@bad-ips/scoring/lists/admission';
import { downloadState, refreshDownload } from '../../outside/download.ts';
import { type Parsed, parseList } from './parse.ts';
import type { Subscription } from './settings.ts';

const MOST_BYTES = 2 ** 25;
export const LAPSE = 7 * DAY;
/** A great change that lasts this long is real. */
const DOUBT_FOR = 3 * DAY;

export interface Copy extends Parsed {
  until: number;
}

/** In whole days, so that an unchanged list is sent to the hunters once a day at most. */
export function lapseOf(fetchedAt: number): number {
  return Math.floor(fetchedAt / DAY) * DAY + LAPSE;
}

/** Changes whenever the file does. */
export function stampOf(file: string | URL): string {
  try {
    const { ino, size, ctimeMs } = statSync(file);
    return `${ino} ${size} ${ctimeMs}`;
  } catch {
    return 'none';
  }
}

/** Fetches the sources that are due, and gives what went wrong. `now` is for a local file that has changed. */
export async function fetchCopy(list: Subscription, client: OutsideClient, now = false): Promise<string | undefined> {
  let failure: string | undefined;
  for (const { url, file } of list.sources) {
    const validate = async (partial: string): Promise<void> => {
      const fresh = extentOf((await parseList(partial)).prefixes);
      // An operator's own file may change as they like.
      const compares = !url.startsWith('file:') && Date.now() - (downloadState(file).fetchedAt ?? 0) < DOUBT_FOR;
      const last = compares ? await parseList(file).catch(() => undefined) : undefined;
      const doubt = doubtAbout(fresh, last && extentOf(last.prefixes));
      if (doubt) throw new Error(doubt);
    };
    const maxAge = now ? 0 : list.refresh;
    const retryAfter = Math.min(maxAge, HOUR);
    const { error } = await refreshDownload(client, { url, file, maxAge, retryAfter, maxBytes: MOST_BYTES, validate });
    failure ??= error;
  }
  return failure;
}

/** What the last good copies hold, unless they have lapsed. */
export async function readCopy({ sources }: Subscription): Promise<Copy> {
  const copy: Copy = { prefixes: [], leftOut: 0, until: lapseOf(Date.now()) };
  for (const { file } of sources) {
    const until = lapseOf(downloadState(file).fetchedAt ?? 0);
    if (until <= Date.now()) continue;
    const { prefixes, leftOut } = await parseList(file);
    copy.prefixes = copy.prefixes.concat(prefixes);
    copy.leftOut += leftOut;
    copy.until = Math.min(copy.until, until);
  }
  return copy;
}
