import type { Counted } from '@bad-ips/scoring/networks/visitor';
import { TRUSTED_HUNTER } from './members.ts';
import { Tables } from './tables.ts';

export interface Scope {
  scope: string;
  asn: number;
}

interface Placed extends Scope {
  target: string;
  prefixSize: number;
}

export interface StoredVisitor extends Counted {
  target: string;
  name: string;
  hunter: string;
  routeKey: number;
  prefixSize: number;
}

/** `visitors` and `unjudged_scopes`. */
export class Visitors extends Tables {
  get(hunter: string, target: string, name: string): Counted | undefined {
    const query = this.sql<{ at: number; counts: string }>(
      'SELECT at, counts FROM visitors WHERE target = ? AND hunter = ? AND name = ?',
    );
    const row = query.get(target, hunter, name);
    return row && { at: row.at, counts: JSON.parse(row.counts) };
  }

  countNames(hunter: string, target: string): number {
    return this.countOf("visitors WHERE target = ? AND hunter = ? AND name != ''", target, hunter);
  }

  /** `browses` is undefined if it fetched no page. */
  put(visitor: StoredVisitor & Scope, browses: boolean | undefined): void {
    const { target, hunter, scope, asn, routeKey, prefixSize, at } = visitor;
    const counts = JSON.stringify(visitor.counts.map((count) => Math.round(count * 1e5) / 1e5));
    const insert = this.sql('INSERT OR REPLACE INTO visitors VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)');
    insert.run(
      target,
      hunter,
      scope,
      asn,
      routeKey,
      prefixSize,
      at,
      counts,
      browses === undefined ? null : Number(browses),
      visitor.name,
    );
    this.#markUnjudged(scope, asn);
  }

  /** The latest in a scope, without those of hunters past their rate limit. */
  inScope(scope: string, most: number): StoredVisitor[] {
    return this.sql<Omit<StoredVisitor, 'counts'> & { counts: string }>(
      `SELECT target, name, hunter, route_key AS routeKey, prefix_size AS prefixSize, at, counts FROM visitors
       WHERE scope = :scope AND ${TRUSTED_HUNTER} ORDER BY at DESC LIMIT ${most}`,
    )
      .all({ scope, now: this.now(), limit: this.config.gatherer.hunter_blocks_per_hour })
      .map((row) => Object.assign(row, { counts: JSON.parse(row.counts) }));
  }

  /** For each hunter, the share of visitors that browse in each scope. */
  browsingShares(): { hunter: string; shares: number[] }[] {
    return this.sql<{ hunter: string; shares: string }>(
      `SELECT hunter, json_group_array(share) AS shares
       FROM (SELECT hunter, avg(browses) AS share FROM visitors WHERE browses IS NOT NULL GROUP BY hunter, scope)
       GROUP BY hunter`,
    )
      .all()
      .map(({ hunter, shares }) => ({ hunter, shares: JSON.parse(shares) }));
  }

  withoutAs() {
    return this.sql<{ target: string; scope: string }>('SELECT target, scope FROM visitors WHERE asn = 0').all();
  }

  /** Moves a visitor out of a scope that has no AS. */
  move(from: string, { target, scope, asn, prefixSize }: Placed): void {
    this.sql('UPDATE visitors SET scope = ?, asn = ?, prefix_size = ? WHERE target = ?').run(
      scope,
      asn,
      prefixSize,
      target,
    );
    this.#markUnjudged(scope, asn);
    this.#markUnjudged(from, 0);
  }

  ipv6Hosts(): string[] {
    return this.targetsOf("SELECT DISTINCT target FROM visitors WHERE target GLOB '*/64'");
  }

  forget(target: string): void {
    this.sql('DELETE FROM visitors WHERE target = ?').run(target);
  }

  /** Those of an AS, or of a span of route keys. */
  withdrawNetwork(network: { asn: number | null; first: number; size: number }): void {
    this.#withdraw('asn = :asn OR (route_key >= :first AND route_key < :first + :size)', network);
  }

  withdrawHunter(hunter: string): void {
    this.#withdraw('hunter = :hunter', { hunter });
  }

  forgetBefore(at: number): void {
    this.sql('DELETE FROM visitors WHERE at < ?').run(at);
  }

  /** The busiest hunter gives way, so that one cannot push out what the others saw. */
  keepAtMost(most: number): void {
    for (;;) {
      const hunters = this.sql<{ hunter: string; size: number }>(
        'SELECT hunter, count(*) AS size FROM visitors GROUP BY hunter ORDER BY size DESC',
      ).all();
      const excess = hunters.reduce((sum, { size }) => sum + size, 0) - most;
      const [busiest] = hunters;
      if (!busiest || excess <= 0) return;
      this.sql(
        `DELETE FROM visitors WHERE hunter = :hunter
           AND target IN (SELECT target FROM visitors WHERE hunter = :hunter ORDER BY at LIMIT :excess)`,
      ).run({ hunter: busiest.hunter, excess: Math.min(excess, Math.ceil(busiest.size / 2)) });
    }
  }

  someUnjudged(): Scope[] {
    return this.sql<Scope>('SELECT scope, asn FROM unjudged_scopes ORDER BY random() LIMIT 500').all();
  }

  markJudged(scope: string): void {
    this.sql('DELETE FROM unjudged_scopes WHERE scope = ?').run(scope);
  }

  #markUnjudged(scope: string, asn: number): void {
    this.sql('INSERT OR IGNORE INTO unjudged_scopes VALUES (?, ?)').run(scope, asn);
  }

  #withdraw(where: string, values: object): void {
    this.sql(`INSERT OR IGNORE INTO unjudged_scopes SELECT DISTINCT scope, asn FROM visitors WHERE ${where}`).run(
      values,
    );
    this.sql(`DELETE FROM visitors WHERE ${where}`).run(values);
  }
}
