import { gunzipSync } from 'node:zlib';
import { hostNameOf } from '@bad-ips/core/net/host-name';
import { parsePrefix } from '@bad-ips/core/net/prefix';
import { asNumberOf } from '@bad-ips/core/net/target';
import { type Database, sql, writeTransaction } from '@bad-ips/core/platform/database';
import { Replica, subjectOf } from '@bad-ips/core/platform/replica';
import { MAX_BATCH_LENGTH, MAX_KEPT_DECISIONS } from '@bad-ips/core/protocol/batch';
import { type Change, type Entry, FEED_START, type FeedMessage, type FeedPosition } from '@bad-ips/core/protocol/feed';
import { narrowed } from '@bad-ips/core/protocol/narrowed';
import { readMeta, writeMeta } from './meta.ts';
import type { OwnBlocks } from './own-blocks.ts';
import type { ServiceBlocks } from './service-blocks.ts';

/** The hunter's copy of the fleet's entries. It holds only what the gatherer signed. */
export class Mirror {
  readonly entries: Replica;
  position: FeedPosition;
  /** The gatherer's clock minus this host's. */
  clockOffset: number;
  /** The copy may lack entries although its position is right. */
  wantsSnapshot: boolean;
  readonly #db: Database;
  readonly #own: OwnBlocks;
  readonly #serviceBlocks: ServiceBlocks;

  constructor(db: Database, own: OwnBlocks, serviceBlocks: ServiceBlocks) {
    this.#serviceBlocks = serviceBlocks;
    this.#db = db;
    this.#own = own;
    this.position = readMeta(db, 'position') ?? FEED_START;
    this.clockOffset = readMeta(db, 'clock_offset') ?? 0;
    this.wantsSnapshot = readMeta(db, 'wants_snapshot') ?? false;
    this.entries = new Replica(db, () => Date.now() + this.clockOffset);
  }

  /** Another gatherer's list, or none at all, must not leave the last one's blocks behind. */
  belongTo(gathererKey: string | undefined): void {
    if ((readMeta(this.#db, 'gatherer_key') ?? undefined) === gathererKey) return;
    this.#moveTo(FEED_START, () => {
      if (!gathererKey) this.#keepAllowed();
      this.#db.exec('DELETE FROM entries; DELETE FROM decisions');
      writeMeta(this.#db, 'own_lists', null);
      writeMeta(this.#db, 'gatherer_key', gathererKey ?? null);
    });
  }

  setClockOffset(offset: number): void {
    writeMeta(this.#db, 'clock_offset', offset);
    this.clockOffset = offset;
  }

  follows(message: FeedMessage): boolean {
    return message.seq === this.position.seq + 1 && message.previous === this.position.id;
  }

  /** Takes the next message, and gives the own blocks that it lifted. */
  apply(message: FeedMessage, sealed: string): string[] {
    return this.#moveTo(message, () => {
      if (message.decision) this.#keepDecision(sealed);
      return message.changes.flatMap((change) => this.#change(change));
    });
  }

  applySnapshot(position: FeedPosition, pages: readonly Buffer[]): void {
    this.#moveTo(position, () => {
      this.#db.exec('DELETE FROM entries');
      for (const page of pages) {
        for (const entry of JSON.parse(gunzipSync(page).toString()) as Entry[]) this.#change({ op: 'put', entry });
      }
      writeMeta(this.#db, 'wants_snapshot', false);
    });
    this.wantsSnapshot = false;
  }

  /** The latest messages with operators' decisions that fit in a batch, oldest first. */
  keptDecisions(): string[] {
    let length = 0;
    return sql<{ message: string }>(this.#db, 'SELECT message FROM decisions ORDER BY id DESC')
      .all()
      .map(({ message }) => message)
      .filter((message) => {
        const fits = length + message.length < MAX_BATCH_LENGTH / 3;
        if (fits) length += message.length;
        return fits;
      })
      .reverse();
  }

  /** A hunter that goes on alone must not lock out those whom an operator had the fleet allow. */
  #keepAllowed(): void {
    const own = new Set(this.#own.allowed().map(({ target }) => target));
    for (const { key, prefixes, reason, until } of this.entries.list('allow')) {
      // The other keys are names for the gatherer's own hosts.
      const targets = asNumberOf(key) ? prefixes : parsePrefix(key) || hostNameOf(key) ? [key] : [];
      for (const target of targets.filter((each) => !own.has(each)))
        this.#own.allow({ target, reason: `kept from the fleet: ${reason}`, until: until && until - this.clockOffset });
    }
  }

  #keepDecision(sealed: string): void {
    const { lastInsertRowid } = sql(this.#db, 'INSERT INTO decisions (message) VALUES (?)').run(sealed);
    sql(this.#db, 'DELETE FROM decisions WHERE id <= ?').run(Number(lastInsertRowid) - MAX_KEPT_DECISIONS);
  }

  #change(change: Change): string[] {
    if (change.op !== 'put' && change.op !== 'remove') return [];
    // A gatherer of an earlier version blocks NAT64's and Teredo's clients wholesale.
    const entry = change.op === 'put' && narrowed(change.entry);
    this.entries.apply(entry ? { op: 'put', entry } : { ...subjectOf(change), op: 'remove' });
    if (!entry || (entry.kind !== 'lift' && entry.kind !== 'known')) return [];
    const at = entry.at - this.clockOffset;
    return [
      ...this.#serviceBlocks.lift(entry.key, at),
      ...(entry.kind === 'lift' ? this.#own.lift(entry.key, at) : []),
    ];
  }

  #moveTo<Result>({ seq, id }: FeedPosition, work: () => Result): Result {
    const result = writeTransaction(this.#db, () => {
      writeMeta(this.#db, 'position', { seq, id });
      return work();
    });
    this.position = { seq, id };
    return result;
  }
}
