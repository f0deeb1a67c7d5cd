import { caseOf } from '@bad-ips/scoring/review/case';
import { review } from '@bad-ips/scoring/review/confidence';
import { isFounded, reviewAgainst } from '@bad-ips/scoring/review/ruling';
import type { WithFeed } from '../feed/feed.ts';
import type { State } from '../store/state.ts';
import { dossierOf } from './cases.ts';
import { endFleetBlock } from './fleet-blocks.ts';

export type UnfoundedParts = Pick<
  State,
  'audit' | 'config' | 'entries' | 'evidence' | 'fleetBlocks' | 'localBlocks' | 'now'
> &
  WithFeed;

/** Ends a reviewed block unless the evidence that still counts carries it. Says whether it ended. */
export function withdrawIfUnfounded(parts: UnfoundedParts, target: string, endedBy: 'revoke' | 'unblock'): boolean {
  const { config, entries, now } = parts;
  const current = entries.get('block', target);
  if (current?.origin !== 'review') return false;
  const dossier = dossierOf(parts, target);
  const reviewUpTo = (upTo?: number) => {
    const facts = caseOf(dossier, now(), upTo);
    return { facts, review: review(facts) };
  };
  const founded = isFounded(reviewAgainst(current, reviewUpTo, config), dossier, config);
  return !founded && endFleetBlock(parts, target, endedBy);
}
