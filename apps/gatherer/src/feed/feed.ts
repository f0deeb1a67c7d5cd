import { randomBytes } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { isDeepStrictEqual } from 'node:util';
import { altersAllowList } from '@bad-ips/core/platform/replica';
import type { Change, Entry, FeedMessage, FeedPosition } from '@bad-ips/core/protocol/feed';
import { seal } from '@bad-ips/core/protocol/signing';
import type { State } from '../store/state.ts';

type FeedParts = Pick<State, 'entries' | 'feedLog' | 'meta' | 'now' | 'signingKey' | 'writing'>;

/** Changes the replicated entries, and records each transaction's changes as one signed, numbered message. */
export class Feed {
  /** `message`: this process added one. */
  readonly events = new EventEmitter<{ message: [] }>();
  readonly #parts: FeedParts;
  #pending: Change[] | undefined;

  constructor(parts: FeedParts) {
    this.#parts = parts;
  }

  /** Runs `work` in one write transaction. A nested call joins the outer one. */
  transact<Result>(work: () => Result): Result {
    if (this.#pending) return work();
    try {
      return this.#parts.writing(() => {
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
    if (!isDeepStrictEqual(this.#parts.entries.get(entry.kind, entry.key), entry)) this.#change({ op: 'put', entry });
  }

  /** Says whether there was such an entry. */
  remove(kind: Entry['kind'], key: string): boolean {
    const exists = this.#parts.entries.get(kind, key) !== undefined;
    if (exists) this.#change({ op: 'remove', kind, key });
    return exists;
  }

  head(): FeedPosition {
    return this.#parts.feedLog.head();
  }

  holds(position: FeedPosition): boolean {
    return this.#parts.feedLog.holds(position);
  }

  /** Inside `transact`: ends the current message here. */
  cut(decision?: unknown): void {
    const changes = this.#pending?.splice(0) ?? [];
    if (changes.length === 0 && !decision) return;
    const { feedLog, now, signingKey } = this.#parts;
    const head = this.head();
    const id = randomBytes(9).toString('base64url');
    const message: FeedMessage = { seq: head.seq + 1, id, previous: head.id, at: now(), changes, decision };
    feedLog.append(message, seal(signingKey, 'feed', message));
    // Listeners must not see the message before it is committed.
    queueMicrotask(() => this.events.emit('message'));
  }

  #change(change: Change): void {
    this.transact(() => {
      this.#parts.entries.apply(change);
      this.#pending?.push(change);
      if (altersAllowList(change)) this.#parts.meta.set('allow_version', randomBytes(9).toString('hex'));
    });
  }
}

export interface WithFeed {
  feed: Feed;
}
