import { describeSiege, type Siege, siegeKey } from '@bad-ips/core/protocol/siege';
import { MINUTE } from '@bad-ips/core/text/duration';
import { SIEGE_HOLD } from '@bad-ips/scoring/siege/watch';
import type { WithFeed } from '../feed/feed.ts';
import type { State } from '../store/state.ts';

const MOST_A_HUNTER = 32;
const MOST_IN_FLEET = 256;

type SiegeParts = Pick<State, 'entries' | 'log' | 'now'> & WithFeed;

/** Passes a hunter's siege on to the others. It lasts only while some hunter confirms it. */
export function shareSiege(parts: SiegeParts, hunter: string, report: Siege & { at: number; site: string }): void {
  const { entries, feed, log, now } = parts;
  const { site, pattern, path, addresses } = report;
  const until = Math.min(report.until, report.at + SIEGE_HOLD);
  const key = `${siegeKey(report)} ${site}`;
  const current = entries.get('siege', key);
  // Many hunters confirm the same siege, and need not each cause a message.
  if (until <= (current ? current.until + MINUTE : now())) return;
  if (!current) {
    const all = entries.list('siege');
    if (all.length >= MOST_IN_FLEET || all.filter((each) => each.hunter === hunter).length >= MOST_A_HUNTER) return;
    log.warn(`a siege has begun on ${hunter}: ${describeSiege(report)}`);
  }
  feed.put({ kind: 'siege', key, site, pattern, path, addresses, until, hunter: current?.hunter ?? hunter });
}

export function listSieges({ entries }: Pick<State, 'entries'>) {
  return entries.list('siege').map((siege) => {
    const { site, pattern, path, addresses, hunter, until } = siege;
    return { site, pattern, path, addresses, hunter, until, reason: describeSiege(siege) };
  });
}
