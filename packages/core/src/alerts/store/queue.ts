import { randomUUID } from 'node:crypto';
import type { Config } from '../../config/schema.ts';
import { type Database, sql, writeTransaction } from '../../platform/database.ts';
import { readMeta, writeMeta } from '../../platform/meta.ts';
import type { Alert, Fault } from '../../protocol/alert.ts';
import { ROUTINE_EVENTS } from '../../protocol/alert.ts';
import { DAY, MINUTE } from '../../text/duration.ts';
import { cleanAlert } from '../clean.ts';
import type { Message } from '../message.ts';

const MOST_WAITING = 10_000;
/** A fault that comes back within this time is the same one. */
const FLAP_SPAN = 5 * MINUTE;
const KEPT_FOR = 3 * DAY;

/** `alerts` and `alert_topics`, in either role's database. A destination is the NAME of an `[alert:NAME]`. */
export class AlertQueue {
  readonly #db: Database;
  readonly #config: Config;
  readonly #now: () => number;

  constructor(db: Database, config: Config, now: () => number = Date.now) {
    this.#db = db;
    this.#config = config;
    this.#now = now;
  }

  /** Queues it for each destination that wants it. Inside a transaction, it is saved with its cause or not at all. */
  raise(alert: Alert): void {
    this.#raise(alert, alert.once?.topic, this.#now() + (alert.once?.quietFor ?? 0));
  }

  /** Raises it unless that was done while it has lasted. */
  hold(fault: Fault): void {
    if (!sql(this.#db, 'SELECT 1 FROM alert_topics WHERE topic = ? AND until IS NULL').get(fault.topic)) {
      this.#raise(fault, fault.topic, null);
    }
  }

  /** Held faults with other topics have ended. */
  releaseExcept(lasting: ReadonlySet<string>): void {
    for (const { topic } of sql<{ topic: string }>(
      this.#db,
      'SELECT topic FROM alert_topics WHERE until IS NULL',
    ).all()) {
      if (!lasting.has(topic)) this.#mark(topic, this.#now() + FLAP_SPAN);
    }
  }

  /** The message that is under way, or else a new one of up to `most` alerts, with the routine ones last. */
  next(destination: string, most: number): Message | undefined {
    const read = () =>
      sql<{ message: string; alert: string }>(
        this.#db,
        'SELECT message, alert FROM alerts WHERE destination = ? AND message IS NOT NULL ORDER BY routine, id',
      ).all(destination);
    if (!sql(this.#db, 'SELECT 1 FROM alerts WHERE destination = ?').get(destination)) return undefined;
    if (read().length === 0) {
      const first = 'SELECT id FROM alerts WHERE destination = ? AND message IS NULL ORDER BY routine, id LIMIT ?';
      sql(this.#db, `UPDATE alerts SET message = ? WHERE id IN (${first})`).run(randomUUID(), destination, most);
    }
    const rows = read();
    return rows[0] && { id: rows[0].message, alerts: rows.map(({ alert }) => JSON.parse(alert)) };
  }

  finish(destination: string, { id }: Message): void {
    sql(this.#db, 'DELETE FROM alerts WHERE destination = ? AND message = ?').run(destination, id);
  }

  /** The earliest time for the next message. It is stored, so that restarts cannot break a target's rate limit. */
  turnOf(destination: string): number {
    return readMeta<number>(this.#db, `alert_turn ${destination}`) ?? 0;
  }

  setTurn(destination: string, at: number): void {
    writeMeta(this.#db, `alert_turn ${destination}`, at);
  }

  /** Drops what is too old or too much, routine alerts first. Gives how many. */
  prune(): number {
    const now = this.#now();
    sql(this.#db, 'DELETE FROM alert_topics WHERE until <= ?').run(now);
    let lost = sql(this.#db, 'DELETE FROM alerts WHERE raised_at < ?').run(now - KEPT_FOR).changes;
    const surplus = `SELECT id FROM alerts WHERE destination = ? AND message IS NULL
      ORDER BY routine, id DESC LIMIT -1 OFFSET ${MOST_WAITING}`;
    for (const name of this.#config.alert.keys()) {
      lost += sql(this.#db, `DELETE FROM alerts WHERE id IN (${surplus})`).run(name).changes;
    }
    return lost;
  }

  #raise(alert: Alert, topic: string | undefined, until: number | null): void {
    const isIn = (events: readonly string[]): boolean => events.includes(alert.event);
    const destinations = [...this.#config.alert].filter(([, { events }]) => isIn(events));
    if (destinations.length === 0) return;
    writeTransaction(this.#db, () => {
      const now = this.#now();
      if (topic) {
        const query = 'SELECT 1 FROM alert_topics WHERE topic = ? AND (until IS NULL OR until > ?)';
        const wasSaid = sql(this.#db, query).get(topic, now);
        this.#mark(topic, until);
        if (wasSaid) return;
      }
      const insert = sql(this.#db, 'INSERT INTO alerts (destination, raised_at, routine, alert) VALUES (?, ?, ?, ?)');
      const text = JSON.stringify(cleanAlert(alert));
      for (const [name] of destinations) insert.run(name, now, Number(isIn(ROUTINE_EVENTS)), text);
    });
  }

  #mark(topic: string, until: number | null): void {
    sql(this.#db, 'INSERT OR REPLACE INTO alert_topics VALUES (?, ?)').run(topic, until);
  }
}
