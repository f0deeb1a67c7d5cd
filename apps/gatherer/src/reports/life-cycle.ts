import { addressOf, parseBlockTarget } from '@bad-ips/core/net/target';
import type { WithAsScores } from '../intel/lists/as-scores.ts';
import { analysisOf } from '../review/analysis.ts';
import type { State } from '../store/state.ts';
import type { LifeCycle } from './model.ts';
import type { WhyParts } from './why.ts';
import { whyOnFleet } from './why.ts';

export type LifeCycleParts = Pick<State, 'analyses' | 'figures' | 'fleetBlocks' | 'whoisCache'> &
  WithAsScores &
  WhyParts;

export function lifeCycleOf(parts: LifeCycleParts, address: string): LifeCycle {
  const { figures, fleetBlocks, members, whoisCache } = parts;
  const target = parseBlockTarget(address);
  const why = whyOnFleet(parts, address);
  const services = figures.servicesOf(target);
  const fleet = fleetBlocks.inForce(target);
  const last = figures.latestBlock(target);
  const whois = whoisCache.around(addressOf(target));
  const review = analysisOf(parts, target);
  return {
    target,
    blocked: why.blocked,
    by: why.by,
    firstSeen: figures.firstSeen(target) ?? null,
    totalBlocks: services.reduce((sum, { count }) => sum + count, 0),
    services,
    lastBlocked: last?.at ?? null,
    expires: why.blocked ? Math.max(...why.by.map(({ until }) => until)) : null,
    asn: last?.asn ?? review?.asn ?? whois?.asn ?? null,
    countryCode: last?.country_code ?? whois?.countryCode ?? null,
    whois: whois
      ? `${whois.organization ?? whois.cidrs[0]}${whois.countryCode ? ` (${whois.countryCode})` : ''}`
      : null,
    verdict: review?.verdict ?? null,
    confidence: review?.confidence ?? fleet?.confidence ?? null,
    reason: (fleet ?? why.by[0] ?? last)?.reason ?? null,
    propagated: (fleet && members.reachOf(fleet.feed_seq)) ?? null,
  };
}
