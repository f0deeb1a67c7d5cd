import { CAMPAIGN_LINE } from '@bad-ips/core/protocol/batch';
import type { Evidence } from '@bad-ips/core/protocol/finding';
import { TRAIT } from '@bad-ips/core/protocol/traits';
import { campaignAlert } from '@bad-ips/scoring/alerts/events';
import { CAMPAIGN_SPAN, Campaigns } from '@bad-ips/scoring/counting/campaigns';
import { LOGIN_SPAN } from '@bad-ips/scoring/review/case';
import { dossierOf } from '../blocks/cases.ts';
import type { WithFeed } from '../feed/feed.ts';
import type { State } from '../store/state.ts';
import type { WithReviewer } from './reviewer.ts';

/** How many of the latest findings are read again after a restart. */
const MOST_RECALLED = 50_000;

type Parts = Pick<State, 'alerts' | 'allowList' | 'audit' | 'entries' | 'evidence' | 'localBlocks' | 'now'> &
  WithFeed &
  WithReviewer;

export interface WithCampaigns {
  campaigns: FleetCampaigns;
}

/** Adds up the campaigns that are spread so thinly over the fleet that no hunter sees them. */
export class FleetCampaigns {
  readonly #parts: Parts;
  #campaigns: Campaigns | undefined;
  readonly #marks = new Map<string, Evidence>();

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  /** Call before the evidence is stored. */
  hear(target: string, evidence: Evidence, isKnown: boolean): void {
    const campaigns = this.#open();
    if (evidence.kind === 'success') campaigns.logIn(target, evidence);
    else if (evidence.traits & TRAIT.campaign) this.forget(target);
    else if (!isKnown) campaigns.fail(target, evidence);
  }

  /** A hunter has blocked it, so it has had its review. */
  forget(target: string): void {
    this.#campaigns?.forget(target);
    this.#marks.delete(target);
  }

  /** Marks and reviews the addresses that have been found to fit. Call after each batch, and as time passes. */
  advance(): void {
    const parts = this.#parts;
    const now = parts.now();
    this.#open().advance(now);
    if (this.#marks.size === 0) return;
    parts.feed.transact(() => {
      for (const [target, mark] of this.#marks) {
        const dossier = dossierOf(parts, target);
        const isOpen = dossier.failures(dossier.settledAt, now, 1).length > 0 && !parts.entries.get('block', target);
        if (!isOpen || parts.allowList().why(target) || dossier.logins(now - LOGIN_SPAN, 1).length > 0) continue;
        parts.evidence.add(mark.hunter, target, { ...mark, line: CAMPAIGN_LINE }, true);
        parts.alerts.raise(campaignAlert(mark));
        parts.reviewer.reconsider(target, { byFailures: true });
      }
    });
    this.#marks.clear();
  }

  #open(): Campaigns {
    if (this.#campaigns) return this.#campaigns;
    this.#campaigns = new Campaigns((target, mark) => this.#marks.set(target, mark));
    const { entries, evidence, now } = this.#parts;
    for (const each of evidence.recent(now() - CAMPAIGN_SPAN, MOST_RECALLED))
      this.hear(each.target, each, entries.get('known', each.target) !== undefined);
    // Those were dealt with before the restart.
    this.#marks.clear();
    return this.#campaigns;
  }
}
