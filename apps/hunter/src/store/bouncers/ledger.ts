import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { type Database, sql, writeTransaction } from '@bad-ips/core/platform/database';
import { DAY, SECOND } from '@bad-ips/core/text/duration';

const ENDS_KEPT = 30 * DAY;
const MOST_ENDS = 500_000;
const PAGE = 2000;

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

/** What bouncers are told: one decision for each value, in force or ended, in the order of their changes. */
export class Ledger {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  /** Makes these the only bans in force: of one block, or with no `target` of all. */
  replace(bans: ReadonlyMap<string, Ban>, target?: string): void {
    writeTransaction(this.#db, () => {
      const held = target
        ? sql<Decision>(this.#db, `${SELECT} WHERE NOT ended AND target = ?`).iterate(target)
        : sql<Decision>(this.#db, `${SELECT} WHERE NOT ended`).iterate();
      const changed = new Map(bans);
      const gone: Decision[] = [];
      for (const each of held) {
        const ban = bans.get(each.value);
        if (!ban) gone.push(each);
        else if (
          ban.target === each.target &&
          ban.scenario === each.scenario &&
          Math.abs(ban.until - each.until) < SECOND
        )
          changed.delete(each.value);
      }
      for (const each of gone) this.#end(each);
      for (const ban of changed.values()) this.#put(ban);
    });
  }

  endExpired(): void {
    const expired = sql<Decision>(this.#db, `${SELECT} WHERE NOT ended AND until <= ?`).all(Date.now());
    if (expired.length === 0) return;
    writeTransaction(this.#db, () => {
      for (const each of expired) this.#end(each);
    });
  }

  /** Has the bans that were last sent before this time sent again. */
  renew(before: number): void {
    writeTransaction(this.#db, () => {
      for (const each of sql<Decision>(this.#db, `${SELECT} WHERE NOT ended AND at < ?`).all(before)) this.#put(each);
    });
  }

  /** The changes after `seq`, and the last one's number. Read in pages, so that a long list delays no block. */
  async after(seq: number): Promise<{ decisions: Decision[]; head: number }> {
    const latest = new Map<string, Decision>();
    for (let head = seq; ; await yieldToOthers()) {
      const page = sql<Decision>(this.#db, `${SELECT} WHERE seq > ? ORDER BY seq LIMIT ${PAGE}`).all(head);
      for (const each of page) latest.set(each.value, each);
      head = page.at(-1)?.seq ?? head;
      if (page.length < PAGE) return { decisions: [...latest.values()], head };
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
