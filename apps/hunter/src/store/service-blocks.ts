import { isHostTarget, isWithin } from '@bad-ips/core/net/target';
import { type Database, sql } from '@bad-ips/core/platform/database';
import type { LocalBlock } from '@bad-ips/core/protocol/finding';
import { DAY } from '@bad-ips/core/text/duration';

export type ServiceBlock = Omit<LocalBlock, 'rule' | 'scope'>;

/** The blocks that close one service's ports to a target. What the daemon decides holds before the disk has taken it. */
export class ServiceBlocks {
  readonly #db: Database;
  readonly #unsaved = new Map<string, ServiceBlock[]>();
  /** Targets whose saved blocks have ended, with the time of the login that ended them. */
  readonly #ended = new Map<string, number>();

  constructor(db: Database) {
    this.#db = db;
  }

  /** Until `save`, only in memory. */
  add({ target, service, reason, at, until }: ServiceBlock): void {
    const others = this.#unsaved.get(target)?.filter((each) => each.service !== service) ?? [];
    this.#unsaved.set(target, [...others, { target, service, reason, at, until }]);
  }

  /** Ends a target's blocks that began by `at`, and says whether there were any. Until `save`, only in memory. */
  end(target: string, at: number): boolean {
    if (!this.on(target).some((each) => each.at <= at)) return false;
    this.#ended.set(target, Math.max(at, this.#ended.get(target) ?? 0));
    this.#dropUnsaved(target, at);
    return true;
  }

  /** Call in a transaction, and `saved` once that has held. */
  save(): void {
    for (const [target, at] of this.#ended) this.#delete(target, at);
    const insert = 'INSERT OR REPLACE INTO service_blocks VALUES (:target, :service, :reason, :at, :until)';
    for (const block of [...this.#unsaved.values()].flat()) sql(this.#db, insert).run(block);
  }

  saved(): void {
    this.#unsaved.clear();
    this.#ended.clear();
  }

  /** Those in force on a target. */
  on(target: string): ServiceBlock[] {
    const saved = sql<ServiceBlock>(this.#db, 'SELECT * FROM service_blocks WHERE target = ?').all(target);
    return this.#standing(saved, this.#unsaved.get(target) ?? []);
  }

  inForce(): ServiceBlock[] {
    const saved = sql<ServiceBlock>(this.#db, 'SELECT * FROM service_blocks WHERE until > ?').all(Date.now());
    return this.#standing(saved, [...this.#unsaved.values()].flat());
  }

  /** Deletes those inside `target` that began by `at`, and gives their targets. */
  lift(target: string, at: number): string[] {
    const inside = isHostTarget(target)
      ? this.on(target)
      : this.inForce().filter((each) => isWithin(target, each.target));
    const lifted = new Set(inside.filter((each) => each.at <= at).map((each) => each.target));
    for (const each of lifted) {
      this.#delete(each, at);
      this.#dropUnsaved(each, at);
    }
    return [...lifted];
  }

  #standing(saved: ServiceBlock[], unsaved: ServiceBlock[]): ServiceBlock[] {
    const kept = saved.filter(({ target, at }) => at > (this.#ended.get(target) ?? 0));
    return [...kept, ...unsaved].filter(({ until }) => until > Date.now());
  }

  #dropUnsaved(target: string, at: number): void {
    const later = this.#unsaved.get(target)?.filter((each) => each.at > at);
    if (later) this.#unsaved.set(target, later);
  }

  #delete(target: string, at: number): void {
    sql(this.#db, 'DELETE FROM service_blocks WHERE target = ? AND at <= ?').run(target, at);
  }

  prune(): void {
    sql(this.#db, 'DELETE FROM service_blocks WHERE until < ?').run(Date.now() - DAY);
  }
}
