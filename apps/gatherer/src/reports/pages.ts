import { isOwnHostsEntry } from '../feed/own-hosts.ts';
import type { NetworkListParts } from '../networks/list.ts';
import { listCrawlers, listNetworks } from '../networks/list.ts';
import { listSieges } from '../networks/sieges.ts';
import { analysisOf } from '../review/analysis.ts';
import type { BlockQuery } from '../store/block-pages.ts';
import type { State } from '../store/state.ts';
import type { LifeCycleParts } from './life-cycle.ts';
import { lifeCycleOf } from './life-cycle.ts';
import { whyOnFleet } from './why.ts';

const MOST_LISTED = 200;

type PageParts = Pick<State, 'allowList' | 'audit'> & LifeCycleParts & NetworkListParts;

export function blockPage({ blockPages }: Pick<State, 'blockPages'>, query: BlockQuery) {
  return blockPages.find(query);
}

export function auditTrail({ audit }: Pick<State, 'audit'>, target?: string) {
  return audit.trail({ target });
}

export function addressPage(parts: PageParts, address: string) {
  const life = lifeCycleOf(parts, address);
  const { target } = life;
  return {
    ...life,
    ...whyOnFleet(parts, address),
    flagged: parts.entries.get('block', target)?.flagged ?? false,
    allowed: parts.allowList().why(address) ?? null,
    factors: analysisOf(parts, target)?.factors ?? [],
    badAsn: life.asn ? parts.asScores.badAsn(life.asn) : null,
    evidence: parts.evidence.pageOfLines(target),
    decisions: auditTrail(parts, target),
  };
}

export function networkPage(parts: PageParts) {
  return {
    networks: listNetworks(parts, MOST_LISTED),
    sieges: listSieges(parts),
    crawlers: listCrawlers(parts)
      .sort((a, b) => b.until - a.until)
      .slice(0, MOST_LISTED)
      .map((crawler) => ({ ...crawler, asName: crawler.asn ? parts.routing.describe(crawler.asn).name : undefined })),
    allowed: parts.entries.list('allow').map(({ key, reason, until, prefixes }) => ({
      target: key,
      reason,
      until,
      ...(isOwnHostsEntry(key) && { automatic: prefixes }),
    })),
  };
}
