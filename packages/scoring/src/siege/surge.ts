import { SIEGE_PATH, type SiegePattern } from '@bad-ips/core/protocol/siege';

/** A siege is this many times the normal traffic. */
export const TIMES_NORMAL = 5;
/** And this many times the readers of the same part, since some of every crowd load no assets. */
const TIMES_READERS = 2;
/** A part with a smaller share of the suspects is not besieged by itself. */
const LEAST_SHARE = 0.05;
/** A folder with this share of its part's suspects is besieged in the part's place. */
const FOLDER_SHARE = 0.9;
/** What a link picks up as it is passed on. */
const TRACKING = /[?&](?:utm_\w+|\w*clid|ref|igshid|si|mc_\w+|_hs\w+)=[^&]*/g;

/** An address, by its first request of the last minute. */
export interface Arrival {
  at: number;
  pattern: SiegePattern;
  url: string;
  path: string;
  /** As `partOf` gives it. */
  part: string;
}

/** A path's first segments, or nothing if they are not plain. */
export function partOf(path: string, depth = 1): string {
  let end = 0;
  for (let n = 0; n < depth && end >= 0; n++) end = path.indexOf('/', end + 1);
  const part = end < 0 ? path : path.slice(0, end);
  return part !== '/' && SIEGE_PATH.test(part) ? part : '';
}

export function groupBy<Each, Key>(all: readonly Each[], keyOf: (each: Each) => Key): Map<Key, Each[]> {
  const groups = new Map<Key, Each[]>();
  for (const each of all) {
    const key = keyOf(each);
    const group = groups.get(key);
    if (group) group.push(each);
    else groups.set(key, [each]);
  }
  return groups;
}

/** Those who all come for one page follow a link, even on a site whose assets are served elsewhere. */
function withoutFollowers(suspects: readonly Arrival[]): readonly Arrival[] {
  const pages = groupBy(suspects, ({ url }) => url.replace(TRACKING, ''));
  return [...pages.values()].filter(({ length }) => length <= suspects.length / 2).flat();
}

/** The folder that nearly all of a part's suspects are in, or else the part. */
export function narrowest(part: string, suspects: readonly Arrival[]): string {
  const folders = groupBy(suspects, ({ path }) => (path.includes('/', part.length + 1) ? partOf(path, 2) : ''));
  return [...folders].find(([, { length }]) => length >= FOLDER_SHARE * suspects.length)?.[0] || part;
}

interface Scene {
  pattern: SiegePattern;
  suspects: readonly Arrival[];
  readers: readonly Arrival[];
  least: number;
  /** How many such suspects a part, or `/`, has in peace. */
  normalIn(part: string): number;
}

/** The parts of the site that are flooded, each with its suspects. */
export function floodedParts({ pattern, suspects, readers, least, normalIn }: Scene): [string, readonly Arrival[]][] {
  const crowd = pattern === 'page' ? withoutFollowers(suspects) : suspects;
  const readersIn = groupBy(readers, ({ part }) => part);
  const surges = (part: string, count: number, read = 0): boolean =>
    count >= TIMES_NORMAL * normalIn(part) && count >= TIMES_READERS * read;
  const total = (parts: [string, Arrival[]][]): number => parts.reduce((sum, [, { length }]) => sum + length, 0);

  const main = [...groupBy(crowd, ({ part }) => part)].filter(
    ([part, { length }]) => part && length >= LEAST_SHARE * crowd.length,
  );
  const scattered = crowd.length - total(main);
  if (scattered >= Math.max(least, crowd.length / 2) && surges('/', crowd.length, readers.length))
    return [['/', crowd]];
  const flooded = main.filter(([part, { length }]) => surges(part, length, readersIn.get(part)?.length));
  return total(flooded) >= least ? flooded : [];
}
