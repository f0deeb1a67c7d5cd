import { Tables } from './tables.ts';

export interface Count {
  name: string;
  count: number;
}

export interface BlockedAddress {
  target: string;
  blocks: number;
  hunters: string;
  services: string;
  reason: string;
  lastBlocked: number;
  until: number;
  countryCode: string | null;
  asn: number | null;
}

/** The blocks that a report is about, hunters' own and the fleet's: those in force, or those begun after `:since`. */
function scope(history: number | undefined, columns: string, local = '', fleet = ''): string {
  const [index, when] = history ? ['start', 'started_at'] : ['end', 'until'];
  const from = (table: string): string => `FROM ${table} INDEXED BY ${table}_by_${index} WHERE ${when} > :since`;
  return `SELECT ${columns}${local} ${from('local_blocks')} UNION ALL SELECT ${columns}${fleet} ${from('fleet_blocks')}`;
}

/** What reports read across tables. `history` is a span of the past; without it, the blocks in force are meant. */
export class Figures extends Tables {
  /** GROUP BY sorts once, which takes half the time of DISTINCT's index. */
  countAddresses(history: number | undefined, since: number): number {
    return this.countOf(`(SELECT 1 FROM (${scope(history, 'target')}) GROUP BY target)`, { since });
  }

  countStarted(since: number): number {
    return this.countOf('local_blocks WHERE started_at > ?', since);
  }

  countEnded(since: number, upTo: number): number {
    return this.countOf('local_blocks WHERE until > ? AND until <= ?', since, upTo);
  }

  origins(history: number | undefined) {
    return this.sql<{ country: string | null; asn: number | null; addresses: number }>(
      `SELECT country, asn, count(*) AS addresses FROM (
         SELECT max(country_code) AS country, max(asn) AS asn FROM (${scope(history, 'target, country_code, asn')})
         GROUP BY target)
       GROUP BY country, asn`,
    ).all(this.#since(history));
  }

  /** The targets that hunters blocked most often: over the period, or else ever, among those that are blocked now. */
  topOffenders(history: number | undefined): string[] {
    const blocks = history ? 'sum(own)' : '(SELECT count(*) FROM local_blocks WHERE target = scope.target)';
    return this.targetsOf(
      `SELECT target FROM (${scope(history, 'target', ', 1 AS own', ', 0')}) AS scope
       GROUP BY target ORDER BY ${blocks} DESC, target LIMIT 10`,
      this.#since(history),
    );
  }

  addresses(history: number | undefined): BlockedAddress[] {
    const columns = 'target, service, reason, started_at, until, country_code, asn';
    return this.sql<BlockedAddress>(
      `SELECT target, count(hunter) AS blocks, coalesce(group_concat(DISTINCT hunter), '') AS hunters,
         group_concat(DISTINCT service) AS services, coalesce(max(iif(hunter IS NULL, reason, NULL)), max(reason)) AS reason,
         max(started_at) AS lastBlocked, max(until) AS until, max(country_code) AS countryCode, max(asn) AS asn
       FROM (${scope(history, columns, ', hunter', ', NULL')}) GROUP BY target ORDER BY lastBlocked DESC, target`,
    ).all(this.#since(history));
  }

  /** The share of a hunter's latest blocks of every port that went to the fleet and stayed there. 1 if it has none. */
  shareUpheld(hunter: string, since: number): number {
    const upheld = this.sql<{ share: number | null }>(
      `SELECT avg(EXISTS (SELECT 1 FROM fleet_blocks WHERE target = own.target AND until > own.started_at
                            AND ended_by IS NULL)) AS share
       FROM (SELECT target, started_at FROM local_blocks WHERE started_at > ? AND hunter = ? AND scope = 'all'
             ORDER BY started_at DESC LIMIT 500) AS own`,
    ).get(since, hunter);
    return upheld?.share ?? 1;
  }

  servicesByHunter(): (Count & { hunter: string })[] {
    return this.sql<Count & { hunter: string }>(
      `SELECT hunter, service AS name, count(*) AS count FROM local_blocks INDEXED BY local_blocks_by_end
       WHERE until > ? GROUP BY hunter, service ORDER BY count DESC, name`,
    ).all(this.now());
  }

  /** How many blocks each hunter started, and its latest. */
  startedByHunter(since: number) {
    return this.sql<{ hunter: string; count: number; target: string; service: string; at: number }>(
      `SELECT hunter, count(*) AS count, max(started_at) AS at, target, service
       FROM local_blocks INDEXED BY local_blocks_by_start WHERE started_at > ? GROUP BY hunter`,
    ).all(since);
  }

  /** The steps without a block are left out. */
  startedByStep(since: number, step: number, hunter?: string) {
    return this.sql<{ at: number; count: number }>(
      `SELECT started_at - started_at % :step AS at, count(*) AS count FROM local_blocks INDEXED BY local_blocks_by_start
       WHERE started_at > :since AND hunter = coalesce(:hunter, hunter) GROUP BY at ORDER BY at`,
    ).all({ since, step, hunter: hunter ?? null });
  }

  /** `before` counts the span that ends at `since`. */
  startedByService(since: number, span: number, hunter?: string): (Count & { before: number })[] {
    return this.sql<Count & { before: number }>(
      `SELECT service AS name, sum(started_at > :since) AS count, sum(started_at <= :since) AS before
       FROM local_blocks WHERE started_at > :since - :span AND hunter = coalesce(:hunter, hunter)
       GROUP BY service ORDER BY count DESC, name`,
    ).all({ since, span, hunter: hunter ?? null });
  }

  servicesOf(target: string): Count[] {
    return this.sql<Count>(
      'SELECT service AS name, count(*) AS count FROM local_blocks WHERE target = ? GROUP BY 1 ORDER BY count DESC, name',
    ).all(target);
  }

  firstSeen(target: string) {
    return this.sql<{ at: number; hunter: string }>(
      `SELECT at, hunter FROM evidence WHERE target = :target AND kind != 'success'
       UNION ALL SELECT started_at, hunter FROM local_blocks WHERE target = :target ORDER BY at LIMIT 1`,
    ).get({ target });
  }

  /** A hunter's or the fleet's. */
  latestBlock(target: string) {
    const columns = 'started_at AS at, reason, asn, country_code';
    return this.sql<{ at: number; reason: string; asn: number | null; country_code: string | null }>(
      `SELECT ${columns} FROM local_blocks WHERE target = :target
       UNION ALL SELECT ${columns} FROM fleet_blocks WHERE target = :target ORDER BY at DESC`,
    ).get({ target });
  }

  #since(history: number | undefined): { since: number } {
    return { since: this.now() - (history ?? 0) };
  }
}
