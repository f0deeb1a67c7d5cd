import type { Dossier } from '@bad-ips/scoring/review/case';
import { renewKnown } from '@bad-ips/scoring/review/known';
import type { WithFeed } from '../feed/feed.ts';
import type { State } from '../store/state.ts';

/** Past this many, hunters are told of a known address only once it fails. */
const MOST_PUBLISHED = 20_000;

export type KnownParts = Pick<State, 'entries' | 'feedLog' | 'localBlocks' | 'now'> & WithFeed;

/** Tells every hunter that someone has logged in from a target, which also ends its service blocks. */
export function publishKnown(parts: KnownParts, target: string, dossier: Dossier, hasFailed: boolean): void {
  const current = parts.entries.get('known', target);
  const entry = renewKnown(target, dossier, parts.now(), current);
  if (!entry) return;
  const isNeeded = current || hasFailed || dossier.blockedAt(parts.now());
  if (!isNeeded && parts.feedLog.countKnown() >= MOST_PUBLISHED) return;
  parts.feed.put(entry);
  parts.localBlocks.endServiceBlocks(target, entry.at);
}
