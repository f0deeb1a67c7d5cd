import { type CrawlerStanding, MAX_CRAWLER_PREFIXES } from '@bad-ips/scoring/networks/crawlers';
import { releaseTime } from '@bad-ips/scoring/networks/judge';
import { chargeHunters } from '../blocks/rate-limit.ts';
import type { WithFeed } from '../feed/feed.ts';
import type { State } from '../store/state.ts';
import type { Scope } from '../store/visitors.ts';
import { prefixesVisitedBy } from './atlas.ts';
import type { Sighting } from './visitors.ts';

type CrawlerParts = Pick<State, 'config' | 'entries' | 'log' | 'members' | 'networkBlocks' | 'now'> & WithFeed;

/** Starts, widens or lengthens the refusal of a name in a scope. `witnesses` are hunters, the weightiest first. */
export function refuseCrawler(
  parts: CrawlerParts,
  { scope, asn }: Scope,
  standing: CrawlerStanding<Sighting>,
  witnesses: readonly string[],
): void {
  const { config, entries, feed, log, members, networkBlocks, now } = parts;
  const { name, tally } = standing;
  const key = `${name} in ${scope}`;
  const current = entries.get('agent', key);
  const limited = members.limited();
  if (witnesses.every((hunter) => limited.includes(hunter)) || (!current && networkBlocks.isFullOfNames())) return;

  const visited = [...(current?.prefixes ?? []), ...prefixesVisitedBy(standing.offenders)];
  const prefixes = [...new Set(visited)].slice(0, MAX_CRAWLER_PREFIXES);
  const until = Math.max(releaseTime(standing, config.robots, now()), current?.until ?? 0);
  if (prefixes.length === current?.prefixes.length && until - current.until < config.robots.half_life / 4) return;

  const reason = tally.reasons().slice(0, 2).join('; ');
  const hunters = [...new Set([...witnesses, ...(networkBlocks.inForce(key, now())?.hunters ?? [])])];
  feed.put({ kind: 'agent', key, name, asn: asn || null, prefixes, reason, until });
  networkBlocks.put(key, { scope, asn, hunters, spared: [], until });
  if (current) return;
  chargeHunters(parts, witnesses.slice(0, 1));
  log.info(`refused the crawler ${key}: ${reason}`);
}
