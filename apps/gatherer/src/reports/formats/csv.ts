import { printable } from '@bad-ips/core/text/printable';
import { stringify } from 'csv-stringify/sync';
import type { AddressRow, Report } from '../model.ts';
import { sectionsOf, time, WEEKDAYS } from './sections.ts';

const ADDRESS_COLUMNS: Record<string, (row: AddressRow) => string | number | null | undefined> = {
  hunters: (row) => row.hunters,
  services: (row) => row.services,
  last_blocked: (row) => time(row.lastBlocked),
  until: (row) => time(row.until),
  country_code: (row) => row.countryCode,
  bad_asn_status: (row) => row.badAsn?.status ?? 'N/A',
  bad_asn_asn: (row) => row.asn,
  bad_asn_source: (row) => row.badAsn?.source,
  bad_asn_details: (row) => row.badAsn?.details,
  bad_asn_legitimate_but_abused: (row) => String(row.badAsn?.legitimate_but_abused ?? false),
  bad_asn_risk_score: (row) => row.badAsn?.risk_score ?? 0,
  bad_asn_org_name: (row) => row.badAsn?.asn_org_name,
};

/** Excel splits at semicolons in some locales, so a formula after one is disarmed too. */
function disarm(cell: string): string {
  return printable(cell).replace(/(^|;)(?=[\s"]*[=+\-@＝＋－＠])/g, "$1'");
}

/** One table, to filter by its first column: the report's figures, then a row for each address. */
export function asCsv(report: Report): string {
  const figures = sectionsOf(report).flatMap(({ title, figures }) =>
    figures.map(({ label, value, text }) => [title, label, value, text === String(value) ? '' : text]),
  );
  const heatMap = (report.trends?.heatMap ?? []).flatMap((row, day) =>
    row.map((count, hour) => ['Peak Attack Times (UTC)', `${WEEKDAYS[day]} ${hour}:00`, count]),
  );
  const readers = Object.values(ADDRESS_COLUMNS);
  const addresses = (report.addresses ?? []).map((row) => [
    ...['Address', row.target, row.blocks, row.reason],
    ...readers.map((read) => read(row)),
  ]);
  const header = ['section', 'name', 'value', 'detail', ...Object.keys(ADDRESS_COLUMNS)];
  const rows = [header, ...figures, ...heatMap, ...addresses].map((row) => header.map((_, i) => row[i]));
  return stringify(rows, { bom: true, record_delimiter: 'windows', cast: { string: disarm } });
}
