import type { Config } from '@bad-ips/core/config/schema';
import { type Database, sql } from '@bad-ips/core/platform/database';

/** The owner of a group of tables. Others may read them in a join; only retention also deletes from them. */
export abstract class Tables {
  protected readonly config: Config;
  protected readonly now: () => number;
  readonly #db: Database;

  constructor(db: Database, config: Config, now: () => number) {
    this.#db = db;
    this.config = config;
    this.now = now;
  }

  protected sql<Row = unknown>(text: string): ReturnType<typeof sql<Row>> {
    return sql<Row>(this.#db, text);
  }

  protected countOf(from: string, ...values: unknown[]): number {
    return this.sql<{ count: number }>(`SELECT count(*) AS count FROM ${from}`).get(...values)?.count ?? 0;
  }

  protected targetsOf(query: string, ...values: unknown[]): string[] {
    return this.sql<{ target: string }>(query)
      .all(...values)
      .map(({ target }) => target);
  }
}
