import type { Evidence } from '@bad-ips/core/protocol/finding';
import { releasedTraits } from '@bad-ips/core/protocol/released-rules';
import { type AccountUse, type LoggedLine, MOST_LINES } from '@bad-ips/core/protocol/why';
import { notDoubted, TRUSTED_HUNTER } from './members.ts';
import { Tables } from './tables.ts';

const COLUMNS = 'at, hunter, service, rule, kind, ip, weight, traits, user, unknown_user';
/** The `kind = 'success'` expression is spelled as in the index. */
const COUNTED = `SELECT ${COLUMNS} FROM evidence
  WHERE target = :target AND (kind = 'success') = :success AND at > :since AND at <= :upTo AND counts
    AND ${notDoubted('at')} AND ${TRUSTED_HUNTER} ORDER BY at DESC, id DESC`;
const LINES = 'SELECT at, hunter, rule, kind, line FROM evidence WHERE target = ?';

/** Rows are read as arrays, which SQLite's binding makes much faster than objects. */
type Row = [number, string, string, string, Evidence['kind'], string, number, number | null, string | null, number];

function fromRow([at, hunter, service, rule, kind, ip, weight, traits, user, unknown]: [
  ...Row,
  ...unknown[],
]): Evidence {
  return {
    at,
    hunter,
    service,
    rule,
    kind,
    ip,
    weight,
    traits: traits ?? releasedTraits(rule),
    user: user ?? undefined,
    unknownUser: unknown === 1,
  };
}

/** `evidence`. Hunters that are revoked or past their rate limit have no say in `failures` and `logins`. */
export class EvidenceLog extends Tables {
  add(hunter: string, target: string, finding: Omit<Evidence, 'hunter'> & { line: string }, counts: boolean): void {
    const { ip, at, service, rule, kind, weight, traits, user = null, unknownUser, line } = finding;
    this.sql(
      `INSERT INTO evidence (target, ip, hunter, at, service, rule, kind, weight, traits, user, unknown_user, counts, line)
       VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
    ).run(target, ip, hunter, at, service, rule, kind, weight, traits, user, unknownUser ? 1 : 0, Number(counts), line);
  }

  /** Discounts one hunter's accusations up to a time, and says whether there were any. */
  takeBack(hunter: string, target: string, at: number): boolean {
    const update = this.sql(
      "UPDATE evidence SET counts = 0 WHERE target = ? AND hunter = ? AND at <= ? AND kind != 'success'",
    );
    return update.run(target, hunter, at).changes > 0;
  }

  failures(target: string, since: number, upTo: number, most: number): Evidence[] {
    return this.#latest(target, 0, since, upTo, most);
  }

  logins(target: string, since: number, most: number): Evidence[] {
    return this.#latest(target, 1, since, Number.MAX_SAFE_INTEGER, most);
  }

  /** Those of the latest `most` rows that count, oldest first. */
  recent(since: number, most: number): (Evidence & { target: string })[] {
    const latest = 'id > (SELECT max(id) FROM evidence) - ?';
    return this.sql<[...Row, string]>(
      `SELECT ${COLUMNS}, target FROM evidence WHERE ${latest} AND +at > ? AND counts ORDER BY id`,
    )
      .raw()
      .all(most, since)
      .map((row) => ({ ...fromRow(row), target: row[10] }));
  }

  /** Those of the latest `most` rows, oldest first, and also the ones that do not count. */
  forTrial(since: number, most: number): (Evidence & { target: string; counts: number })[] {
    return this.sql<[...Row, string, number]>(
      `SELECT ${COLUMNS}, target, counts FROM evidence
       WHERE id > (SELECT max(id) FROM evidence) - ? AND +at > ? ORDER BY id`,
    )
      .raw()
      .all(most, since)
      .map((row) => ({ ...fromRow(row), target: row[10], counts: row[11] }));
  }

  accounts(target: string): AccountUse[] {
    return this.sql<AccountUse>(
      `SELECT user AS name, sum(kind != 'success') AS failures, sum(kind = 'success') AS logins FROM evidence
       WHERE target = ? AND user IS NOT NULL GROUP BY user ORDER BY failures DESC, name LIMIT ${MOST_LINES}`,
    ).all(target);
  }

  /** For `why`. */
  lastLines(target: string): LoggedLine[] {
    return this.sql<LoggedLine>(`${LINES} ORDER BY at DESC, id DESC LIMIT ${MOST_LINES}`).all(target);
  }

  /** For the dashboard. */
  pageOfLines(target: string) {
    type Line = { at: number; hunter: string; rule: string; kind: string; line: string };
    return this.sql<Line>(`${LINES} ORDER BY at DESC LIMIT 100`).all(target);
  }

  #latest(target: string, success: number, since: number, upTo: number, most: number): Evidence[] {
    // SQLite plans a statement anew each time that a limit is bound to it. There are only a few limits.
    return this.sql<Row>(`${COUNTED} LIMIT ${most}`)
      .raw()
      .all({ target, success, since, upTo, now: this.now(), limit: this.config.gatherer.hunter_blocks_per_hour })
      .reverse()
      .map(fromRow);
  }
}
