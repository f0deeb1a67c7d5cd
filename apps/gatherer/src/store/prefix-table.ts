import { Tables } from './tables.ts';

const UNBLOCKED = 'network NOT IN (SELECT network FROM network_blocks)';

export interface ListedNetwork {
  /** A CIDR, or `AS64500`. */
  network: string;
  asn: number | null;
  name: string | null;
  kind: string;
  /** Where its route came from. */
  source: string;
  badness: number;
  threshold: number;
  /** Distinct addresses that misbehaved. */
  addresses: number;
  reasons: string[];
}

/** `networks` and `asked_subnets`. The row of a blocked network stays as long as its block. */
export class PrefixTable extends Tables {
  put(scope: string, row: ListedNetwork): void {
    this.sql(
      `INSERT OR REPLACE INTO networks
       VALUES (:network, :scope, :asn, :name, :kind, :source, :badness, :threshold, :addresses, :reasons, :at)`,
    ).run({ ...row, scope, reasons: JSON.stringify(row.reasons), at: this.now() });
  }

  all(): (ListedNetwork & { at: number })[] {
    return this.sql<Omit<ListedNetwork, 'reasons'> & { reasons: string; at: number }>(
      'SELECT network, asn, name, kind, source, badness, threshold, addresses, reasons, at FROM networks',
    )
      .all()
      .map((row) => ({ ...row, reasons: JSON.parse(row.reasons) }));
  }

  forgetScope(scope: string): void {
    this.sql(`DELETE FROM networks WHERE scope = ? AND ${UNBLOCKED}`).run(scope);
  }

  /** The rows from before a time, and those that have no visitor left. */
  forgetStale(before: number): void {
    const deserted = 'NOT EXISTS (SELECT 1 FROM visitors WHERE scope = networks.scope)';
    this.sql(`DELETE FROM networks WHERE (at < ? OR ${deserted}) AND ${UNBLOCKED}`).run(before);
  }

  /** The worst subnet with no route that nobody was asked about, and a visitor in it. */
  worstUnasked() {
    return this.sql<{ scope: string; target: string }>(
      `SELECT scope, target FROM networks JOIN visitors USING (scope)
       WHERE source = 'none' AND scope NOT IN (SELECT scope FROM asked_subnets) ORDER BY badness DESC LIMIT 1`,
    ).get();
  }

  noteAsked(scope: string): void {
    this.sql('INSERT INTO asked_subnets VALUES (?, ?)').run(scope, this.now());
  }

  countAsked(since: number): number {
    return this.countOf('asked_subnets WHERE at > ?', since);
  }

  forgetAsked(before: number): void {
    this.sql('DELETE FROM asked_subnets WHERE at < ?').run(before);
  }
}
