/** No setting shortens the 30 days for which these are kept, so only the quiet time after the run can judge them. */
const KEPT_FOR_A_MONTH = {
  gatherer: ['entries/known'],
  hunter: ['entries/known', 'blocks', 'logins', 'readers', 'allowed'],
};
/** These are kept by number, and a month may not fill them. Each may pass its limit until the next pruning. */
const KEPT_BY_NUMBER = { gatherer: { feed: 20_000 }, hunter: { decisions: 500 } };
/** Rows that a table may hold with no traffic at all: members, settings, built-in ranges. */
const FIXED_ROWS = 20;

/** How far a gauge may rise: a share of its value, or an amount, whichever is more. The first that fits counts. */
const LEEWAY = [
  [/^heap/, 0.03, 0],
  [/^RSS/, 0.08, 0],
  // The file stays as long as it has ever been, and one late checkpoint adds this much.
  [/^write-ahead/, 0, 4],
  [/MB$/, 0.1, 0.2],
  // Days differ in their traffic, and in how many hourly reports the fast clock skips.
  [/^rows|^reports/, 0.2, 25],
  [/./, 0, 2],
];

export function keepsGrowing(role, table) {
  return KEPT_FOR_A_MONTH[role].includes(table) || table in KEPT_BY_NUMBER[role];
}

function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

function faultOf(owner, gauge, { third, last, quiet }) {
  const role = owner.replace(/\d+$/, '');
  const table = /^rows of (.+)/.exec(gauge)?.[1];
  const most = table && KEPT_BY_NUMBER[role][table];
  if (most) return Math.max(last, quiet) > most * 1.01 ? `is past its limit of ${most}` : undefined;
  // Reports are also made of a quiet time.
  if (table && table !== 'report_cache' && quiet > FIXED_ROWS) return 'is not emptied by retention';
  if (gauge === 'whole database MB' || (table && keepsGrowing(role, table))) return undefined;
  const [, share, amount] = LEEWAY.find(([pattern]) => pattern.test(gauge));
  return last - third > Math.max(share * third, amount) ? 'still grows' : undefined;
}

/**
 * Compares each gauge's median in the last quarter of the run with that in the third. Steady growth from nothing makes
 * that 40% more. `afterwards` is a reading from when every retention has passed with no traffic.
 */
export function judge(readings, afterwards) {
  const quarter = (index) => readings.slice((index * readings.length) >> 2, ((index + 1) * readings.length) >> 2);
  return Object.keys(afterwards).flatMap((owner) => {
    const gauges = new Set([...readings, afterwards].flatMap((reading) => Object.keys(reading[owner])));
    return [...gauges].map((gauge) => {
      const [first, second, third, last] = [0, 1, 2, 3].map((index) =>
        median(quarter(index).map((reading) => reading[owner][gauge] ?? 0)),
      );
      const values = { first, second, third, last, quiet: afterwards[owner][gauge] ?? 0 };
      return { owner, gauge, values, fault: faultOf(owner, gauge, values) };
    });
  });
}
