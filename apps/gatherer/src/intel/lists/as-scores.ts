import { SECOND } from '@bad-ips/core/text/duration';
import { type BadAsn, type Listing, scoreBadAsn, unlistedAsn } from '@bad-ips/scoring/asn/bad-asn';
import { type Classification, classifyAsn } from '@bad-ips/scoring/asn/classification';
import type { Factor } from '@bad-ips/scoring/review/confidence';
import type { State } from '../../store/state.ts';
import type { WithRouting } from '../routing/routing.ts';
import { listsVersion, loadListings } from './lists.ts';

type AsScoresParts = Pick<State, 'config'> & WithRouting;

/** The two AS engines, on local data. Nothing here waits. */
export class AsScores {
  readonly #parts: AsScoresParts;
  #loaded: { version: string; listings: Map<number, Listing> } | undefined;
  #checkedAt = 0;

  constructor(parts: AsScoresParts) {
    this.#parts = parts;
  }

  /** Another thread or process may have fetched a list, so each reader looks at the files itself. */
  #listings(): Map<number, Listing> {
    if (this.#loaded && performance.now() - this.#checkedAt < SECOND) return this.#loaded.listings;
    this.#checkedAt = performance.now();
    const { config } = this.#parts;
    const version = listsVersion(config);
    if (this.#loaded?.version !== version) this.#loaded = { version, listings: loadListings(config) };
    return this.#loaded.listings;
  }

  badAsn(asn: number): BadAsn {
    const { config, routing } = this.#parts;
    if (config.bad_asn.allow.includes(asn)) return unlistedAsn(asn, `ASN ${asn} is on the operator's allow list`);
    if (config.bad_asn.deny.includes(asn)) {
      return {
        status: 'malicious',
        asn: String(asn),
        risk_score: 100,
        source: "The operator's deny list",
        details: `ASN ${asn} is on the operator's deny list`,
        legitimate_but_abused: false,
        asn_org_name: routing.describe(asn).name,
      };
    }
    const listing = this.#listings().get(asn);
    return listing ? scoreBadAsn(asn, listing, routing.describe(asn).name) : unlistedAsn(asn);
  }

  classification(asn: number): Classification {
    const { config, routing } = this.#parts;
    return classifyAsn(config.asn_classification.enabled ? routing.describe(asn) : {}, config.asn_classification);
  }

  /** What lowers a network's threshold of badness. */
  suspicion(asn: number): number {
    return asn && (this.badAsn(asn).risk_score ?? 0) + this.classification(asn).score;
  }

  factors(asn: number): Factor[] {
    if (this.#parts.config.bad_asn.allow.includes(asn)) return [];
    const risk = this.badAsn(asn).risk_score ?? 0;
    const { score, reasons } = this.classification(asn);
    return [
      { name: 'bad_asn', points: Math.round(risk / 8), detail: `AS${asn} is listed as bad, with a risk of ${risk}.` },
      { name: 'asn_class', points: Math.min(6, Math.round(score / 8)), detail: `AS${asn}: ${reasons.join(', ')}.` },
    ]
      .filter(({ points }) => points > 0)
      .map((factor) => ({ ...factor, circumstantial: true }));
  }
}

export interface WithAsScores {
  asScores: AsScores;
}
