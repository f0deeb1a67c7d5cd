import { sql } from '@bad-ips/core/platform/database';
import { DAY } from '@bad-ips/core/text/duration';
import type { Gatherer } from '../gatherer.ts';
import { summariseHunters } from './hunters.ts';
import { lifeCycleOf } from './life-cycle.ts';
import type { AddressRow, Report, ReportRequest, Share } from './model.ts';
import { recommend } from './recommendations.ts';
import { trendsOf } from './trends.ts';

const TOP = 20;
const regions = new Intl.DisplayNames('en', { type: 'region' });

/** The blocks that a report is about, hunters' own and the fleet's: those in force, or those begun after `:since`. */
function scope(history: number | undefined, columns: string, local = '', fleet = ''): string {
  const [index, when] = history ? ['start', 'started_at'] : ['end', 'until'];
  const from = (table: string): string => `FROM ${table} INDEXED BY ${table}_by_${index} WHERE ${when} > :since`;
  return `SELECT ${columns}${local} ${from('local_blocks')} UNION ALL SELECT ${columns}${fleet} ${from('fleet_blocks')}`;
}

function count({ db }: Gatherer, from: string, values: object): number {
  return sql<{ count: number }>(db, `SELECT count(*) AS count FROM ${from}`).get(values)?.count ?? 0;
}

/** GROUP BY sorts once, which takes half the time of DISTINCT's index. */
function countAddresses(gatherer: Gatherer, history: number | undefined, since: number): number {
  return count(gatherer, `(SELECT 1 FROM (${scope(history, 'target')}) GROUP BY target)`, { since });
}

function originsOf(gatherer: Gatherer, history: number | undefined): Pick<Report, 'countries' | 'networks'> {
  const rows = sql<{ country: string | null; asn: number | null; addresses: number }>(
    gatherer.db,
    `SELECT country, asn, count(*) AS addresses FROM (
       SELECT max(country_code) AS country, max(asn) AS asn FROM (${scope(history, 'target, country_code, asn')})
       GROUP BY target)
     GROUP BY country, asn`,
  ).all({ since: gatherer.now() - (history ?? 0) });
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
      (code) => gatherer.routing.describe(Number(code.slice(2))).name,
    ),
  };
}

/** The targets that hunters blocked most often: over the period, or else ever, among those that are blocked now. */
function topOffenders({ db, now }: Gatherer, history: number | undefined): string[] {
  const blocks = history ? 'sum(own)' : '(SELECT count(*) FROM local_blocks WHERE target = scope.target)';
  return sql<{ target: string }>(
    db,
    `SELECT target FROM (${scope(history, 'target', ', 1 AS own', ', 0')}) AS scope
     GROUP BY target ORDER BY ${blocks} DESC, target LIMIT 10`,
  )
    .all({ since: now() - (history ?? 0) })
    .map(({ target }) => target);
}

function addressesOf(gatherer: Gatherer, history: number | undefined): AddressRow[] {
  const columns = 'target, service, reason, started_at, until, country_code, asn';
  const rows = sql<AddressRow>(
    gatherer.db,
    `SELECT target, count(hunter) AS blocks, coalesce(group_concat(DISTINCT hunter), '') AS hunters,
       group_concat(DISTINCT service) AS services, coalesce(max(iif(hunter IS NULL, reason, NULL)), max(reason)) AS reason,
       max(started_at) AS lastBlocked, max(until) AS until, max(country_code) AS countryCode, max(asn) AS asn
     FROM (${scope(history, columns, ', hunter', ', NULL')}) GROUP BY target ORDER BY lastBlocked DESC, target`,
  ).all({ since: gatherer.now() - (history ?? 0) });
  const cards = new Map(
    [...new Set(rows.map(({ asn }) => asn))].map((asn) => [asn, asn ? gatherer.reviewer.networks.badAsn(asn) : null]),
  );
  for (const row of rows) row.badAsn = cards.get(row.asn) ?? null;
  return rows;
}

function statusOf(gatherer: Gatherer, { title = 'Status', recent: span = DAY }: ReportRequest): Report {
  const now = gatherer.now();
  const hunters = summariseHunters(gatherer);
  const blocks = hunters.reduce((sum, { blocked }) => sum + blocked, 0);
  const [busiest] = hunters.toSorted((a, b) => b.blocked - a.blocked);
  const added = count(gatherer, 'local_blocks WHERE started_at > :since', { since: now - span });
  const expired = count(gatherer, 'local_blocks WHERE until > :since AND until <= :now', { since: now - span, now });
  return {
    title: `Bad IPs ${title} Report`,
    generatedAt: now,
    paused: gatherer.entries.isPaused(),
    hunters,
    totals: {
      uniqueAddresses: countAddresses(gatherer, undefined, now),
      blocks,
      averagePerHunter: Math.floor(blocks / (hunters.length || 1)),
      mostActive: busiest?.blocked ? { name: busiest.name, count: busiest.blocked } : null,
      fleetBlocks: count(gatherer, 'fleet_blocks WHERE until > :now', { now }),
      flagged: count(gatherer, 'fleet_blocks WHERE flagged AND until > :now', { now }),
    },
    recent: { span, added, expired, net: added - expired },
  };
}

/** Reads in one transaction, so that the figures agree with each other while the daemon writes. */
export function buildReport(gatherer: Gatherer, request: ReportRequest = {}): Report {
  return gatherer.db.transaction(() => {
    const { history } = request;
    const report = statusOf(gatherer, request);
    if (history) {
      const values = { since: gatherer.now() - history };
      report.history = {
        span: history,
        blocks: count(gatherer, 'local_blocks WHERE started_at > :since', values),
        addresses: countAddresses(gatherer, history, values.since),
      };
    }
    if (request.country) Object.assign(report, originsOf(gatherer, history));
    if (request.trends) report.trends = trendsOf(gatherer, history ?? 7 * DAY);
    if (request.offenders) report.offenders = topOffenders(gatherer, history).map((t) => lifeCycleOf(gatherer, t));
    if (request.recommendations) report.recommendations = recommend(gatherer, report);
    if (request.addresses) report.addresses = addressesOf(gatherer, history);
    return report;
  })();
}
