import { DAY } from '@bad-ips/core/text/duration';
import type { WithAsScores } from '../intel/lists/as-scores.ts';
import type { WithRouting } from '../intel/routing/routing.ts';
import type { State } from '../store/state.ts';
import { summariseHunters } from './hunters.ts';
import type { LifeCycleParts } from './life-cycle.ts';
import { lifeCycleOf } from './life-cycle.ts';
import type { AddressRow, Report, ReportRequest, Share } from './model.ts';
import { recommend } from './recommendations.ts';
import { trendsOf } from './trends.ts';

const TOP = 20;
const regions = new Intl.DisplayNames('en', { type: 'region' });

export type ReportParts = Pick<State, 'audit' | 'reading'> & WithRouting & LifeCycleParts;

function originsOf(
  parts: Pick<State, 'figures'> & WithRouting,
  history: number | undefined,
): Pick<Report, 'countries' | 'networks'> {
  const rows = parts.figures.origins(history);
  const total = rows.reduce((sum, { addresses }) => sum + addresses, 0);
  const rank = (
    codeOf: (row: (typeof rows)[number]) => string,
    nameOf: (code: string) => string | undefined,
  ): Share[] => {
    const sums = new Map<string, number>();
    for (const row of rows) sums.set(codeOf(row), (sums.get(codeOf(row)) ?? 0) + row.addresses);
    return [...sums]
      .sort((a, b) => b[1] - a[1] || a[0].localeCompare(b[0]))
      .slice(0, TOP)
      .map(([code, addresses]) => {
        const name = code ? (nameOf(code) ?? '') : 'Unknown';
        return { code, name, addresses, percent: Math.round((addresses / total) * 1000) / 10 };
      });
  };
  return {
    countries: rank(
      ({ country }) => country ?? '',
      (code) => (/^[A-Z]{2}$/.test(code) ? regions.of(code) : undefined),
    ),
    networks: rank(
      ({ asn }) => (asn ? `AS${asn}` : ''),
      (code) => parts.routing.describe(Number(code.slice(2))).name,
    ),
  };
}

function addressesOf(
  { asScores, figures }: Pick<State, 'figures'> & WithAsScores,
  history: number | undefined,
): AddressRow[] {
  const rows = figures.addresses(history);
  const cards = new Map(
    [...new Set(rows.map(({ asn }) => asn))].map((asn) => [asn, asn ? asScores.badAsn(asn) : null]),
  );
  return rows.map((row) => Object.assign(row, { badAsn: cards.get(row.asn) ?? null }));
}

function statusOf(parts: ReportParts, { title = 'Status', recent: span = DAY }: ReportRequest): Report {
  const { figures, fleetBlocks } = parts;
  const now = parts.now();
  const hunters = summariseHunters(parts);
  const blocks = hunters.reduce((sum, { blocked }) => sum + blocked, 0);
  const [busiest] = hunters.toSorted((a, b) => b.blocked - a.blocked);
  const added = figures.countStarted(now - span);
  const expired = figures.countEnded(now - span, now);
  return {
    title: `Bad IPs ${title} Report`,
    generatedAt: now,
    paused: parts.entries.isPaused(),
    hunters,
    notices: parts.notices.list(),
    totals: {
      uniqueAddresses: figures.countAddresses(undefined, now),
      blocks,
      averagePerHunter: Math.floor(blocks / (hunters.length || 1)),
      mostActive: busiest?.blocked ? { name: busiest.name, count: busiest.blocked } : null,
      fleetBlocks: fleetBlocks.countInForce(now),
      flagged: fleetBlocks.countFlagged(now),
    },
    recent: { span, added, expired, net: added - expired },
  };
}

/** Reads in one transaction, so that the figures agree with each other while the daemon writes. */
export function buildReport(parts: ReportParts, request: ReportRequest = {}): Report {
  const { figures, reading } = parts;
  return reading(() => {
    const { history } = request;
    const report = statusOf(parts, request);
    if (history) {
      const since = parts.now() - history;
      report.history = {
        span: history,
        blocks: figures.countStarted(since),
        addresses: figures.countAddresses(history, since),
      };
    }
    if (request.country) Object.assign(report, originsOf(parts, history));
    if (request.trends) report.trends = trendsOf(parts, history ?? 7 * DAY);
    if (request.offenders) report.offenders = figures.topOffenders(history).map((t) => lifeCycleOf(parts, t));
    if (request.recommendations) report.recommendations = recommend(parts, report);
    if (request.addresses) report.addresses = addressesOf(parts, history);
    return report;
  });
}
