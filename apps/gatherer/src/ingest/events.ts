import { targetOf } from '@bad-ips/core/net/address';
import { isWidened } from '@bad-ips/core/net/shared';
import { addressOf } from '@bad-ips/core/net/target';
import { releasedTraits } from '@bad-ips/core/protocol/released-rules';
import { FOR_EVER } from '@bad-ips/core/text/duration';
import { countFinding } from '@bad-ips/scoring/networks/sightings';
import { emptyCounts } from '@bad-ips/scoring/networks/signals';
import { counts } from '@bad-ips/scoring/review/case';
import { type News, needsReview } from '@bad-ips/scoring/review/ruling';
import { type AlertParts, raiseAlertOn } from '../alerts/events.ts';
import { dossierOf } from '../blocks/cases.ts';
import { type KnownParts, publishKnown } from '../blocks/known.ts';
import type { UnfoundedParts } from '../blocks/unfounded.ts';
import { withdrawIfUnfounded } from '../blocks/unfounded.ts';
import { shareSiege } from '../networks/sieges.ts';
import { addSighting } from '../networks/visitors.ts';
import type { WithCampaigns } from '../review/campaigns.ts';
import type { WithReviewer } from '../review/reviewer.ts';
import type { State } from '../store/state.ts';
import { type CheckedEvent, eventSchema } from './schema.ts';
import type { TrafficParts } from './traffic.ts';
import { recordTraffic } from './traffic.ts';

type EventOf<Type> = CheckedEvent & { type: Type };

/** What one batch says about one target, with the signals that it adds to its network. */
type Heard = News & { signals: number[]; wasKnown: boolean };

export type EventParts = Pick<State, 'log' | 'notices' | 'observedBlocks' | 'setAside'> &
  AlertParts &
  WithReviewer &
  WithCampaigns &
  KnownParts &
  TrafficParts &
  UnfoundedParts;

function storeBlock(parts: EventParts, hunter: string, event: EventOf<'block'>): void {
  const { target, at } = event;
  // A block can arrive after the operator has lifted it.
  const settled = dossierOf(parts, target).settledAt;
  const lifted = at <= settled;
  const until = Math.min(event.until, at + FOR_EVER, lifted ? settled : Number.POSITIVE_INFINITY);
  parts.localBlocks.add(hunter, { ...event, until }, lifted, parts.routing.originOf(addressOf(target)));
}

function storeObserved(
  { observedBlocks }: Pick<State, 'observedBlocks'>,
  hunter: string,
  event: EventOf<'observed'>,
): void {
  observedBlocks.add(hunter, { ...event, until: Math.min(event.until, event.at + FOR_EVER) });
}

/** A hunter can take back its own word, and no other hunter's. */
function storeUnblock(parts: EventParts, hunter: string, { target, at }: EventOf<'unblock'>): void {
  parts.localBlocks.lift({ target, hunter }, at);
  if (parts.evidence.takeBack(hunter, target, at)) withdrawIfUnfounded(parts, target, 'unblock');
}

/** Stores one hunter's events in one transaction, and has each suspect among them reviewed. */
export function storeEvents(parts: EventParts, hunter: string, events: readonly unknown[]): void {
  const now = parts.now();
  const news = new Map<string, Heard>();
  const newsOf = (target: string, at: number): Heard => {
    const each = news.get(target) ?? {
      at,
      accused: false,
      loggedIn: false,
      signals: emptyCounts(),
      wasKnown: parts.entries.get('known', target) !== undefined,
    };
    each.at = Math.max(each.at, at);
    news.set(target, each);
    return each;
  };

  const store = (event: CheckedEvent): boolean => {
    event.at = Math.min(event.at, now);
    if (event.type === 'traffic') return recordTraffic(parts, hunter, event.at, event.totals);
    raiseAlertOn(parts, hunter, event);
    if (event.type === 'unblock') storeUnblock(parts, hunter, event);
    else if (event.type === 'siege') shareSiege(parts, hunter, event);
    else if (event.type === 'observed') storeObserved(parts, hunter, event);
    else if (event.type === 'own-lists') parts.members.setOwnLists(hunter, event);
    else if (event.type === 'notice') parts.notices.add(hunter, event);
    else if (event.type === 'block') {
      if (event.scope === 'all') parts.campaigns.forget(event.target);
      storeBlock(parts, hunter, event);
      newsOf(event.target, event.at).accused = true;
    } else {
      const target = targetOf(event.ip);
      const finding = Object.assign(event, { hunter, traits: event.traits ?? releasedTraits(event.rule) });
      const each = counts(finding) ? newsOf(target, event.at) : undefined;
      if (each && !isWidened(target)) parts.campaigns.hear(target, finding, each.wasKnown);
      parts.evidence.add(hunter, target, finding, each !== undefined);
      if (!each) return true;
      if (event.kind === 'success') parts.notices.end(target, event);
      each[event.kind === 'success' ? 'loggedIn' : 'accused'] = true;
      countFinding(each.signals, finding);
    }
    return true;
  };

  parts.feed.transact(() => {
    for (const raw of events) {
      const { data } = eventSchema.safeParse(raw);
      if (!data || !store(data)) parts.setAside.add(hunter, 'malformed event', raw);
    }
    for (const [target, each] of news) {
      if (parts.allowList().why(target) || isWidened(target)) continue;
      if (each.signals.some(Boolean)) addSighting(parts, hunter, target, { at: each.at, counts: each.signals });
      const dossier = dossierOf(parts, target);
      if (each.loggedIn || !each.wasKnown) publishKnown(parts, target, dossier, each.accused);
      const current = parts.entries.get('block', target);
      if (needsReview(each, current, dossier, parts.config)) {
        parts.reviewer.reconsider(target, { byFailures: !each.loggedIn });
      }
    }
    parts.campaigns.advance();
  });
}
