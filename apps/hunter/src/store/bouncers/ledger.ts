import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { type Database, sql, writeTransaction } from '@bad-ips/core/platform/database';
import { DAY, SECOND } from '@bad-ips/core/text/duration';
import { SLICE, slicesOf } from './slices.ts';

const ENDS_KEPT = 30 * DAY;
const MOST_ENDS = 500_000;

export interface Ban {
  /** The address or prefix that clients are sent. */
  value: string;
  /** The block that it comes from. */
  target: string;
  scenario: string;
  until: number;
}

export interface Decision extends Ban {
  seq: number;
  id: number;
  /** The scenarios of its earlier versions, which a client may still hold, separated by spaces. */
  former: string;
  ended: 0 | 1;
}

const SELECT = 'SELECT seq, coalesce(id, seq) AS id, value, target, scenario, former, until, ended FROM decisions';

/** The fleet's end times move a little with each estimate of the gatherer's clock. */
function isSame(a: Ban, b: Ban): boolean {
  return a.target === b.target && a.scenario === b.scenario && Math.abs(a.until - b.until) < SECOND;
}

/** What bouncers are told: one decision for each value, in force or ended, in the order of their changes. */
export class Ledger {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  /** Makes these the only bans in force: of one block, or with no `target` of all. */
  async replace(bans: ReadonlyMap<string, Ban>, target?: string): Promise<void> {
    const held = target
      ? sql<Decision>(this.#db, `${SELECT} WHERE NOT ended AND target = ?`).all(target)
      : (await this.after(0, 'NOT ended')).decisions;
    const changed = new Map(bans);
    const gone: Decision[] = [];
    for await (const slice of slicesOf(held)) {
      for (const each of slice) {
        const ban = bans.get(each.value);
        if (!ban) gone.push(each);
        else if (isSame(ban, each)) changed.delete(each.value);
      }
    }
    await this.#writeEach([...changed.values()], (ban) => this.#put(ban));
    await this.#writeEach(gone, (each) => this.#end(each));
  }

  endExpired(): Promise<void> {
    const expired = sql<Decision>(this.#db, `${SELECT} WHERE NOT ended AND until <= ?`).all(Date.now());
    return this.#writeEach(expired, (each) => this.#end(each));
  }

  /** Has the bans that were last sent before this time sent again. */
  renew(before: number): void {
    writeTransaction(this.#db, () => {
      for (const each of sql<Decision>(this.#db, `${SELECT} WHERE NOT ended AND at < ?`).all(before)) this.#put(each);
    });
  }

  /** The changes after `seq`, and the last one's number. Read in pages, so that a long list delays no block. */
  async after(seq: number, only: 'true' | 'NOT ended' = 'true'): Promise<{ decisions: Decision[]; head: number }> {
    const latest = new Map<string, Decision>();
    for (let head = seq; ; await yieldToOthers()) {
      const page = sql<Decision>(this.#db, `${SELECT} WHERE seq > ? AND ${only} ORDER BY seq LIMIT ${SLICE}`).all(head);
      for (const each of page) latest.set(each.value, each);
      head = page.at(-1)?.seq ?? head;
      if (page.length < SLICE) return { decisions: [...latest.values()], head };
    }
  }

  withValues(values: readonly string[]): Decision[] {
    const query = `${SELECT} WHERE value IN (SELECT value FROM json_each(?))`;
    return sql<Decision>(this.#db, query).all(JSON.stringify(values));
  }

  /** The address itself, and the prefixes that begin with it. */
  startingAt(address: string): Decision[] {
    // "0" follows "/", so this range holds no other address.
    return sql<Decision>(this.#db, `${SELECT} WHERE value >= ? AND value < ?`)
      .all(address, `${address}0`)
      .filter(({ value }) => value.split('/')[0] === address);
  }

  /** The single addresses that are in force within a blocked /64. */
  offenders(): string[] {
    const query = "SELECT value FROM decisions WHERE NOT ended AND target GLOB '*/64' AND value NOT GLOB '*/*'";
    return sql<string>(this.#db, query).pluck().all();
  }

  prune(): void {
    const surplus = `SELECT seq FROM decisions WHERE ended ORDER BY seq DESC LIMIT 1 OFFSET ${MOST_ENDS}`;
    sql(this.#db, `DELETE FROM decisions WHERE ended AND (at < ? OR seq <= (${surplus}))`).run(Date.now() - ENDS_KEPT);
  }

  async #writeEach<Item>(items: readonly Item[], write: (item: Item) => void): Promise<void> {
    for await (const slice of slicesOf(items)) writeTransaction(this.#db, () => slice.forEach(write));
  }

  #put(ban: Ban): void {
    const before = sql<Decision>(this.#db, `${SELECT} WHERE value = ?`).get(ban.value);
    const former = before ? [...new Set([...before.former.split(' '), before.scenario])].join(' ').trim() : '';
    this.#write({ ...ban, id: null, former, ended: 0 });
  }

  #end(decision: Decision): void {
    this.#write({ ...decision, until: Math.min(decision.until, Date.now()), ended: 1 });
  }

  #write(row: Omit<Decision, 'seq' | 'id'> & { id: number | null }): void {
    const query = `INSERT OR REPLACE INTO decisions (id, value, target, scenario, former, until, ended, at)
                   VALUES (:id, :value, :target, :scenario, :former, :until, :ended, :at)`;
    sql(this.#db, query).run({ ...row, at: Date.now() });
  }
}
