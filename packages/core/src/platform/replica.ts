import { asNumberOf, enclosing, isWithin } from '../net/target.ts';
import type { BlockEntry, Change, Entry, EntryOf, NetworkEntry, TrustedEntry } from '../protocol/feed.ts';
import type { ListedAllow } from '../protocol/listing.ts';
import { DAY } from '../text/duration.ts';
import { type Allowed, allowedAs } from '../trust/allow-list.ts';
import { PUBLISHED_RANGES } from '../trust/published-ranges.ts';
import { type Database, sql } from './database.ts';

const FOR_EVER = Number.MAX_SAFE_INTEGER;
const CLOCK_SLACK = 2 * DAY;
/** Below this, reading every lift is quicker than looking up each prefix around a target. */
const FEW_LIFTS = 16;
const ALLOWING = new Set<Entry['kind']>(['allow', 'crawler', 'proxy']);

export function subjectOf(change: Change): Pick<Entry, 'kind' | 'key'> {
  return change.op === 'put' ? change.entry : change;
}

export function altersAllowList(change: Change): boolean {
  return ALLOWING.has(subjectOf(change).kind);
}

/** The replicated set, in the table `entries` that both roles have. Reads leave out what has run out. */
export class Replica {
  readonly #db: Database;
  readonly #now: () => number;

  constructor(db: Database, now: () => number) {
    this.#db = db;
    this.#now = now;
  }

  apply(change: Change): void {
    const { kind, key } = subjectOf(change);
    if (change.op === 'remove') {
      sql(this.#db, 'DELETE FROM entries WHERE kind = ? AND key = ?').run(kind, key);
      return;
    }
    const { entry } = change;
    const put = sql(this.#db, 'INSERT OR REPLACE INTO entries (kind, key, until, entry) VALUES (?, ?, ?, ?)');
    put.run(kind, key, entry.until ?? FOR_EVER, JSON.stringify(entry));
  }

  get<Kind extends Entry['kind']>(kind: Kind, key: string): EntryOf<Kind> | undefined {
    const query = sql<{ entry: string }>(
      this.#db,
      'SELECT entry FROM entries WHERE kind = ? AND key = ? AND until > ?',
    );
    const row = query.get(kind, key, this.#now());
    return row && JSON.parse(row.entry);
  }

  /** Finish the loop before any other use of the database that writes. */
  *each<Kind extends Entry['kind']>(kind: Kind): Iterable<EntryOf<Kind>> {
    const query = sql<{ entry: string }>(this.#db, 'SELECT entry FROM entries WHERE kind = ? AND +until > ?');
    for (const { entry } of query.iterate(kind, this.#now())) yield JSON.parse(entry);
  }

  list<Kind extends Entry['kind']>(kind: Kind): EntryOf<Kind>[] {
    return [...this.each(kind)];
  }

  /** The blocks and networks that hold all of `target`, the narrowest block first. */
  covering(target: string): (BlockEntry | NetworkEntry)[] {
    const blocks = enclosing(target).flatMap((key) => this.get('block', key) ?? []);
    const holds = ({ key, prefixes }: NetworkEntry): boolean =>
      key === target || prefixes.some((each) => isWithin(each, target));
    return [...blocks, ...this.list('network').filter(holds)];
  }

  /** When an operator last lifted the blocks on a target, or on a prefix around it. 0 if never. */
  liftedAt(target: string): number {
    const query = `SELECT key, entry ->> 'at' AS at, until FROM entries WHERE kind = 'lift' LIMIT ${FEW_LIFTS}`;
    const first = sql<{ key: string; at: number; until: number }>(this.#db, query).all();
    const lifts =
      first.length < FEW_LIFTS
        ? first.filter(({ key, until }) => until > this.#now() && isWithin(key, target))
        : enclosing(target).flatMap((key) => this.get('lift', key) ?? []);
    return Math.max(0, ...lifts.map(({ at }) => at));
  }

  /** An AS is listed as one row, not prefix by prefix. */
  listAllowed(): ListedAllow[] {
    return this.list('allow').flatMap(({ key, prefixes, reason, until }) =>
      (asNumberOf(key) ? [key] : prefixes).map((target) => ({ target, reason, until })),
    );
  }

  isPaused(): boolean {
    return this.get('pause', '') !== undefined;
  }

  /** The ranges that shipped with the product stand in until the feed brings fresher ones. */
  trusted(kind: TrustedEntry['kind']): TrustedEntry[] {
    const fed: TrustedEntry[] = this.list(kind);
    return [
      ...fed,
      ...PUBLISHED_RANGES.filter((each) => each.kind === kind && !fed.some(({ key }) => key === each.key)),
    ];
  }

  allowed(): Allowed[] {
    return [
      ...this.list('allow').flatMap(({ reason, prefixes, until }) =>
        prefixes.map((target) => ({ target, until, why: `on the allow list (${reason})` })),
      ),
      ...this.trusted('crawler').flatMap(({ key, prefixes }) => allowedAs(`a verified crawler (${key})`, prefixes)),
      ...this.trusted('proxy').flatMap(({ key, prefixes }) => allowedAs(`a proxy (${key})`, prefixes)),
    ];
  }

  /** Reads skip what has ended, so rows can stay for a while: a clock that was ahead then loses nothing. */
  forgetEnded(now: number): void {
    sql(this.#db, 'DELETE FROM entries WHERE until <= ?').run(now - CLOCK_SLACK);
  }
}
