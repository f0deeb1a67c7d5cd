import { MOST_RECIDIVE_BLOCKS } from '@bad-ips/core/config/sections/fleet';
import { isHostTarget, isWithin, spellingsInside } from '@bad-ips/core/net/target';
import { type Database, sql } from '@bad-ips/core/platform/database';
import { MAX_OWN_ENTRIES, type OwnLists } from '@bad-ips/core/protocol/batch';
import type { LocalBlock, Scope } from '@bad-ips/core/protocol/finding';
import type { ListedAllow } from '@bad-ips/core/protocol/listing';
import { DAY } from '@bad-ips/core/text/duration';
import { withAddresses } from '@bad-ips/core/trust/named-hosts';
import { readMeta } from './meta.ts';

/** How long after its end a block still makes the next one longer. */
const REMEMBERED = 30 * DAY;

type ObservedBlock = Omit<LocalBlock, 'rule'>;
type OwnBlock = Omit<ObservedBlock, 'scope'>;

/** The blocks and allowed addresses that this host decided by itself. */
export class OwnBlocks {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  add(block: OwnBlock): void {
    sql(
      this.#db,
      `INSERT INTO blocks (target, service, reason, at, until, count, starts)
       VALUES (:target, :service, :reason, :at, :until, 1, json_array(:at))
       ON CONFLICT (target) DO UPDATE SET
         service = :service, reason = :reason, at = :at, until = max(until, :until), count = count + 1,
         starts = json_insert(
           iif(json_array_length(starts) < ${MOST_RECIDIVE_BLOCKS}, starts, json_remove(starts, '$[0]')), '$[#]', :at)`,
    ).run(block);
  }

  /** The latest block on a target, ended or not, and how many it has had. */
  latest(target: string): { until: number; count: number } | undefined {
    return sql<{ until: number; count: number }>(this.#db, 'SELECT until, count FROM blocks WHERE target = ?').get(
      target,
    );
  }

  /** How many blocks a target has had, or how many of them began from `since` on. */
  count(target: string, since?: number): number {
    if (since === undefined) return this.latest(target)?.count ?? 0;
    const query = 'SELECT count(*) AS count FROM blocks, json_each(starts) WHERE target = ? AND value >= ?';
    return sql<{ count: number }>(this.#db, query).get(target, since)?.count ?? 0;
  }

  inForce(): IterableIterator<OwnBlock> {
    const query = 'SELECT target, service, reason, at, until FROM blocks WHERE until > ?';
    return sql<OwnBlock>(this.#db, query).iterate(Date.now());
  }

  observe(block: ObservedBlock): void {
    sql(this.#db, 'INSERT OR REPLACE INTO observed VALUES (:target, :service, :reason, :at, :until, :scope)').run(
      block,
    );
  }

  /** The blocks that would be in force if no rule were set to observe. */
  observed(): ObservedBlock[] {
    return sql<ObservedBlock>(this.#db, 'SELECT * FROM observed WHERE until > ?').all(Date.now());
  }

  observedScope(target: string, at: number): Scope | undefined {
    return sql<{ scope: Scope }>(this.#db, 'SELECT scope FROM observed WHERE target = ? AND until > ?').get(target, at)
      ?.scope;
  }

  /** Ended entries are left in, so that the lists change only by an order. */
  lists(): OwnLists {
    const resolved = readMeta(this.#db, 'resolved');
    const limit = `ORDER BY until IS NULL DESC, until DESC LIMIT ${MAX_OWN_ENTRIES}`;
    const rows = (from: string) =>
      sql<OwnLists['prefixes'][number]>(
        this.#db,
        `SELECT target, substr(reason, 1, 100) AS reason, until ${from}`,
      ).all();
    return {
      allowed: withAddresses(rows(`FROM allowed ${limit}`), resolved)
        .slice(0, MAX_OWN_ENTRIES)
        .map((row) => ({ ...row, until: row.until ?? undefined })),
      prefixes: rows(`FROM blocks WHERE target LIKE '%/%' AND target NOT LIKE '%/64' ${limit}`),
    };
  }

  /** Forgets blocks inside `target` that began by `at`, and gives those that were in force. */
  lift(target: string, at: number): string[] {
    const begun = sql<{ target: string }>(
      this.#db,
      'SELECT target FROM blocks WHERE at <= :at AND target >= :from AND target < :to',
    );
    const inside = isHostTarget(target)
      ? [target]
      : begun
          .all({ at, ...spellingsInside(target) })
          .map((row) => row.target)
          .filter((each) => isWithin(target, each));
    const remove = sql<{ until: number }>(this.#db, 'DELETE FROM blocks WHERE target = ? AND at <= ? RETURNING until');
    return inside.filter((each) => (remove.get(each, at)?.until ?? 0) > Date.now());
  }

  allow({ target, reason, until }: ListedAllow): void {
    sql(this.#db, 'INSERT OR REPLACE INTO allowed VALUES (?, ?, ?)').run(target, reason, until ?? null);
  }

  disallow(target: string): boolean {
    return sql(this.#db, 'DELETE FROM allowed WHERE target = ?').run(target).changes > 0;
  }

  allowed(): ListedAllow[] {
    return sql<ListedAllow>(this.#db, 'SELECT target, reason, until FROM allowed WHERE until IS NULL OR until > ?')
      .all(Date.now())
      .map((row) => ({ ...row, until: row.until ?? undefined }));
  }

  prune(): void {
    sql(this.#db, 'DELETE FROM blocks WHERE until < ?').run(Date.now() - REMEMBERED);
    // Not at once, since the clock may be ahead.
    sql(this.#db, 'DELETE FROM allowed WHERE until < ?').run(Date.now() - REMEMBERED);
    sql(this.#db, 'DELETE FROM observed WHERE until < ?').run(Date.now() - DAY);
  }
}
