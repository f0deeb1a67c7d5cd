import { isHostTarget, isWithin } from '@bad-ips/core/net/target';
import { type Database, sql } from '@bad-ips/core/platform/database';
import type { LocalBlock } from '@bad-ips/core/protocol/finding';
import { DAY } from '@bad-ips/core/text/duration';

export type ServiceBlock = Omit<LocalBlock, 'rule' | 'scope'>;

/** The blocks that close one service's ports to a target. */
export class ServiceBlocks {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  add(block: ServiceBlock): void {
    sql(this.#db, 'INSERT OR REPLACE INTO service_blocks VALUES (:target, :service, :reason, :at, :until)').run(block);
  }

  /** Those in force on a target. */
  on(target: string): ServiceBlock[] {
    return sql<ServiceBlock>(this.#db, 'SELECT * FROM service_blocks WHERE target = ? AND until > ?').all(
      target,
      Date.now(),
    );
  }

  inForce(): ServiceBlock[] {
    return sql<ServiceBlock>(this.#db, 'SELECT * FROM service_blocks WHERE until > ?').all(Date.now());
  }

  /** Ends those inside `target` that began by `at`, and gives their targets. */
  lift(target: string, at: number): string[] {
    const inside = isHostTarget(target)
      ? this.on(target)
      : this.inForce().filter((each) => isWithin(target, each.target));
    const lifted = new Set(inside.filter((each) => each.at <= at).map((each) => each.target));
    for (const each of lifted) sql(this.#db, 'DELETE FROM service_blocks WHERE target = ? AND at <= ?').run(each, at);
    return [...lifted];
  }

  prune(): void {
    sql(this.#db, 'DELETE FROM service_blocks WHERE until < ?').run(Date.now() - DAY);
  }
}
