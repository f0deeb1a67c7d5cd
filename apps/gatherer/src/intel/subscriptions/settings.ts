import { createHash } from 'node:crypto';
import { join } from 'node:path';
import type { Config } from '@bad-ips/core/config/schema';
import { roleDir } from '@bad-ips/core/config/state-dir';
import { DAY, formatDuration, HOUR, MINUTE } from '@bad-ips/core/text/duration';
import { UserError } from '@bad-ips/core/text/user-error';

const MOST_LISTS = 32;
const MOST_ASNS = 1000;
const GITHUB = 'https://raw.githubusercontent.com';

const NAMED = new Map<string, { urls: string[]; refresh: number; action?: 'score' }>([
  [
    'spamhaus-drop',
    { urls: ['v4', 'v6'].map((family) => `https://www.spamhaus.org/drop/drop_${family}.json`), refresh: DAY },
  ],
  ['firehol-level1', { urls: [`${GITHUB}/firehol/blocklist-ipsets/master/firehol_level1.netset`], refresh: DAY }],
  ['blocklist-de', { urls: ['https://lists.blocklist.de/lists/all.txt'], refresh: HOUR }],
  ['ipsum', { urls: [`${GITHUB}/stamparm/ipsum/master/levels/3.txt`], refresh: DAY }],
  ['tor-exits', { urls: ['https://check.torproject.org/torbulkexitlist'], refresh: HOUR, action: 'score' }],
]);

export interface Subscription {
  name: string;
  action: 'block' | 'challenge' | 'score' | 'exempt';
  service?: string;
  countries: readonly string[];
  asns: readonly number[];
  points: number;
  refresh: number;
  /** Each with the file of its last good copy. */
  sources: { url: string; file: string }[];
}

export function copiesFolder(config: Config): string {
  return join(roleDir(config, 'gatherer'), 'subscriptions');
}

/** Throws a UserError for a section that cannot work. */
export function subscriptionsOf(config: Config): Subscription[] {
  return [...config.list].map(([name, { url, action, points, refresh, service, countries, asns, where }], index) => {
    const refuse = (why: string): never => {
      throw new UserError(`${where}: [list:${name}] ${why}`);
    };
    if (index >= MOST_LISTS) refuse(`is one too many; there can be ${MOST_LISTS} lists`);
    if (!/^\w[\w.-]{0,63}$/.test(name)) refuse('needs a name of at most 64 letters, digits, dots and dashes');
    if (asns.length > MOST_ASNS) refuse(`can name ${MOST_ASNS} ASes`);
    const isRegion = countries.length + asns.length > 0;
    const named = isRegion ? undefined : NAMED.get(name.toLowerCase().replace(/[_.]/g, '-'));
    const effect = action ?? named?.action ?? 'block';
    if (effect === 'exempt' && !service) refuse('needs the service that it exempts');
    if (service && effect !== 'block' && effect !== 'exempt') refuse('takes a service only to block or exempt');
    if (isRegion && effect === 'score') refuse('cannot score a country or an AS; [bad_asn] deny does that for an AS');
    const urls = url
      ? [url]
      : isRegion
        ? []
        : (named?.urls ??
          refuse(`needs a url, countries or asns, or one of the names ${[...NAMED.keys()].join(', ')}`));
    // Spamhaus shuts out those who ask more often than hourly.
    const least = url ? MINUTE : HOUR;
    if (refresh && (refresh < least || refresh > DAY)) refuse(`needs a refresh from ${formatDuration(least)} to 1d`);
    const fileOf = (each: string): string =>
      join(copiesFolder(config), `${name}-${createHash('sha256').update(each).digest('hex').slice(0, 12)}`);
    return {
      name,
      action: effect,
      service,
      countries,
      asns,
      points,
      refresh: refresh ?? named?.refresh ?? HOUR,
      sources: urls.map((each) => ({ url: each, file: fileOf(each) })),
    };
  });
}
