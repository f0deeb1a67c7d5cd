import { randomBytes } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { sql, writeTransaction } from '@bad-ips/core/platform/database';
import { writeMeta } from '@bad-ips/core/platform/meta';
import { altersAllowList } from '@bad-ips/core/platform/replica';
import { type Change, type Entry, FEED_START, type FeedMessage, type FeedPosition } from '@bad-ips/core/protocol/feed';
import { seal } from '@bad-ips/core/protocol/signing';
import type { Gatherer } from '../gatherer.ts';

/** Changes the replicated entries, and records each transaction's changes as one signed, numbered message. */
export class Feed {
  readonly #gatherer: Gatherer;
  #pending: Change[] | undefined;

  constructor(gatherer: Gatherer) {
    this.#gatherer = gatherer;
  }

  /** Runs `work` in one write transaction. A nested call joins the outer one. */
  transact<Result>(work: () => Result): Result {
    if (this.#pending) return work();
    try {
      return writeTransaction(this.#gatherer.db, () => {
        this.#pending = [];
        const result = work();
        this.cut();
        return result;
      });
    } finally {
      this.#pending = undefined;
    }
  }

  /** Adds or replaces an entry. Putting the same again sends nothing. */
  put(entry: Entry): void {
    if (!isDeepStrictEqual(this.#gatherer.entries.get(entry.kind, entry.key), entry))
      this.#change({ op: 'put', entry });
  }

  /** Says whether there was such an entry. */
  remove(kind: Entry['kind'], key: string): boolean {
    const exists = this.#gatherer.entries.get(kind, key) !== undefined;
    if (exists) this.#change({ op: 'remove', kind, key });
    return exists;
  }

  head(): FeedPosition {
    return (
      sql<FeedPosition>(this.#gatherer.db, 'SELECT seq, id FROM feed ORDER BY seq DESC LIMIT 1').get() ?? FEED_START
    );
  }

  holds({ seq, id }: FeedPosition): boolean {
    return (
      seq === 0 || sql(this.#gatherer.db, 'SELECT 1 FROM feed WHERE seq = ? AND id = ?').get(seq, id) !== undefined
    );
  }

  /** Inside `transact`: ends the current message here. */
  cut(decision?: unknown): void {
    const changes = this.#pending?.splice(0) ?? [];
    if (changes.length === 0 && !decision) return;
    const { db, now, signingKey, events } = this.#gatherer;
    const head = this.head();
    const id = randomBytes(9).toString('base64url');
    const message: FeedMessage = { seq: head.seq + 1, id, previous: head.id, at: now(), changes, decision };
    const insert = sql(db, 'INSERT INTO feed (seq, id, at, message) VALUES (?, ?, ?, ?)');
    insert.run(message.seq, id, message.at, seal(signingKey, 'feed', message));
    // Listeners must not see the message before it is committed.
    queueMicrotask(() => events.emit('feed'));
  }

  #change(change: Change): void {
    this.transact(() => {
      this.#gatherer.entries.apply(change);
      this.#pending?.push(change);
      if (altersAllowList(change)) this.#outdateAllowLists();
    });
  }

  /** Each process caches the allow list, and compares this value. */
  #outdateAllowLists(): void {
    writeMeta(this.#gatherer.db, 'allow_version', randomBytes(9).toString('hex'));
  }
}
