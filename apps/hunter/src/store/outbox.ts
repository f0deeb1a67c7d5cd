import { randomBytes } from 'node:crypto';
import { targetOf } from '@bad-ips/core/net/address';
import { type Database, sql, writeTransaction } from '@bad-ips/core/platform/database';
import { type Batch, type HunterEvent, MAX_BATCH_EVENTS, MAX_BATCH_LENGTH } from '@bad-ips/core/protocol/batch';
import { DAY } from '@bad-ips/core/text/duration';
import { type OutboxProgress, readMeta, writeMeta } from './meta.ts';

/** Acknowledged events stay this long, so that a gatherer restored from last night's backup can have them again. */
const KEPT_AFTER_STORED = 2 * DAY;

/** A statement costs more than a row does. */
const ROWS_AT_ONCE = 16;
const INSERT_ONE = 'INSERT INTO outbox (at, type, event) VALUES (?, ?, ?)';
const INSERT_MANY = INSERT_ONE + ', (?, ?, ?)'.repeat(ROWS_AT_ONCE - 1);

/** Events on their way to the gatherer, numbered so that it can ignore repeats. */
export class Outbox {
  readonly #db: Database;
  #progress: OutboxProgress;

  constructor(db: Database) {
    this.#db = db;
    this.#progress = readMeta(db, 'outbox') ?? this.#save({ id: randomBytes(12).toString('base64url'), stored: 0 });
  }

  get id(): string {
    return this.#progress.id;
  }

  get stored(): number {
    return this.#progress.stored;
  }

  add(event: HunterEvent): void {
    this.addAll([event]);
  }

  addAll(events: readonly HunterEvent[]): void {
    for (let next = 0; next < events.length; ) {
      const count = events.length - next >= ROWS_AT_ONCE ? ROWS_AT_ONCE : 1;
      const values: (string | number)[] = [];
      for (const event of events.slice(next, next + count)) values.push(event.at, event.type, JSON.stringify(event));
      sql(this.#db, count === 1 ? INSERT_ONE : INSERT_MANY).run(values);
      next += count;
    }
  }

  lastSeq(): number {
    return sql<{ seq: number }>(this.#db, "SELECT seq FROM sqlite_sequence WHERE name = 'outbox'").get()?.seq ?? 0;
  }

  /** Counting a long backlog for each batch would slow its sending, so events that a full outbox dropped may count too. */
  depth(): number {
    const query = sql<{ seq: number }>(this.#db, 'SELECT seq FROM outbox WHERE seq > ? ORDER BY seq LIMIT 1');
    const first = query.get(this.stored)?.seq;
    return first === undefined ? 0 : this.lastSeq() - first + 1;
  }

  /** As many waiting events as one batch may hold. */
  waiting(): Batch['events'] {
    const query = `SELECT seq, event FROM outbox WHERE seq > ? ORDER BY seq LIMIT ${MAX_BATCH_EVENTS}`;
    const events: Batch['events'] = [];
    let length = 0;
    for (const { seq, event } of sql<{ seq: number; event: string }>(this.#db, query).iterate(this.stored)) {
      length += event.length;
      if (length > MAX_BATCH_LENGTH / 4 && events.length > 0) break;
      events.push([seq, JSON.parse(event)]);
    }
    return events;
  }

  /** The latest events since a time, oldest first. */
  *recent(since: number, most: number): Iterable<HunterEvent> {
    const query = sql<{ event: string }>(this.#db, 'SELECT event FROM outbox WHERE seq > ? AND at > ? ORDER BY seq');
    for (const { event } of query.iterate(this.lastSeq() - most, since)) yield JSON.parse(event);
  }

  /** The targets that an operator has unblocked on this host since an event. */
  unblockedAfter(seq: number): string[] {
    const query = "SELECT event ->> 'target' AS target FROM outbox WHERE seq > ? AND type = 'unblock'";
    return sql<{ target: string }>(this.#db, query)
      .all(seq)
      .map(({ target }) => target);
  }

  /** The findings about a target that are still kept, the latest first. */
  findingsOf(target: string, most: number): (HunterEvent & { type: 'finding' })[] {
    const start = target.replace(/(:0)*:*\/64$/, '');
    const query = "SELECT event FROM outbox WHERE type = 'finding' AND instr(event, ?) ORDER BY seq DESC";
    const found: (HunterEvent & { type: 'finding' })[] = [];
    for (const row of sql<{ event: string }>(this.#db, query).iterate(`"ip":"${start}`)) {
      const event = JSON.parse(row.event);
      if (targetOf(event.ip) === target && found.push(event) === most) break;
    }
    return found;
  }

  /** Totals are large, and a restored gatherer has little use for old ones. */
  dropOldTraffic(): void {
    sql(this.#db, "DELETE FROM outbox WHERE seq <= ? AND type = 'traffic'").run(this.stored);
  }

  /** Goes back as well as forward. */
  acknowledge(stored: number): void {
    if (stored !== this.stored) this.#save({ id: this.id, stored });
  }

  /**
   * For a state folder that was put back from a copy: the gatherer has seen numbers that we are about to use again.
   * Events up to `stored` came with the copy and were sent long ago; later ones go out under a new name.
   */
  rename(stored: number): void {
    writeTransaction(this.#db, () => {
      sql(this.#db, 'DELETE FROM outbox WHERE seq <= ?').run(stored);
      this.#save({ id: randomBytes(12).toString('base64url'), stored: 0 });
    });
  }

  /** Keeps at most `most` events. Stored ones go first, then findings, then the rest. Gives how many were lost. */
  prune(most: number): number {
    const drop = (where: string, count: number): number => {
      const query = `DELETE FROM outbox WHERE seq IN (SELECT seq FROM outbox WHERE ${where} ORDER BY seq LIMIT :count)`;
      return count > 0 ? sql(this.#db, query).run({ count, stored: this.stored }).changes : 0;
    };
    const oldest = sql<{ at: number }>(this.#db, 'SELECT at FROM outbox ORDER BY seq LIMIT 1').get()?.at;
    const cutOff = Date.now() - KEPT_AFTER_STORED;
    // An hour's slack makes this scan rare.
    if (oldest !== undefined && oldest < cutOff - DAY / 24) {
      sql(this.#db, 'DELETE FROM outbox WHERE seq <= ? AND at < ?').run(this.stored, cutOff);
    }
    let excess = (sql<{ count: number }>(this.#db, 'SELECT count(*) AS count FROM outbox').get()?.count ?? 0) - most;
    excess -= drop('seq <= :stored', excess);
    drop('true', excess - drop("type = 'finding'", excess));
    return Math.max(0, excess);
  }

  #save(progress: OutboxProgress): OutboxProgress {
    writeMeta(this.#db, 'outbox', progress);
    this.#progress = progress;
    return progress;
  }
}
