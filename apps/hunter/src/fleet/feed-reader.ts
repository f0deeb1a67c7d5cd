import { createHash, type KeyObject } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { connectRedis } from '@bad-ips/core/platform/redis';
import type { Service } from '@bad-ips/core/platform/service';
import type { Reply, Snapshot } from '@bad-ips/core/protocol/batch';
import { FEED_STREAM, inboxOf, snapshotPageKey } from '@bad-ips/core/protocol/channels';
import type { FeedMessage } from '@bad-ips/core/protocol/feed';
import { unseal, verifyingKey } from '@bad-ips/core/protocol/signing';
import type { Token } from '@bad-ips/core/protocol/token';
import { SECOND } from '@bad-ips/core/text/duration';
import type { Redis } from 'ioredis';
import type { Mirror } from '../store/mirror.ts';

const WAIT = 3 * SECOND;
const MESSAGES_PER_READ = 50;
const RETRY_AFTER = 500;

interface FeedListener {
  applied(message: FeedMessage, lifted: string[]): void;
  /** A message came that does not follow ours. */
  gap(): void;
  replied(reply: Reply): Promise<void>;
  /** Something in Redis did not bear the gatherer's signature. */
  forged(): void;
  failed(error: unknown): void;
}

type StreamEntries = [id: string, fields: string[]][];

/** Reads the feed and this hunter's replies from Redis, and believes only what the gatherer signed. */
export class FeedReader implements Service {
  readonly #redis: Redis;
  readonly #mirror: Mirror;
  readonly #listener: FeedListener;
  readonly #key: KeyObject;
  readonly #inbox: string;
  #cursors: Record<string, string> = {};
  #stopped = false;

  constructor(token: Token, mirror: Mirror, listener: FeedListener) {
    // A partition leaves the socket open, so silence past the longest wait ends it.
    this.#redis = connectRedis(token.redis, { socketTimeout: 2 * WAIT });
    this.#mirror = mirror;
    this.#listener = listener;
    this.#key = verifyingKey(token.gathererKey);
    this.#inbox = inboxOf(token.name);
    void this.#run();
  }

  stop(): void {
    this.#stopped = true;
    this.#redis.disconnect();
  }

  /** Stream ids come from Redis, so a junk one could hide all later messages unless we start over now and then. */
  rewind(): void {
    this.#cursors = {};
  }

  /** Says whether every page was there and matched its digest. */
  async loadSnapshot(snapshot: Snapshot): Promise<boolean> {
    const pages: Buffer[] = [];
    for (const digest of snapshot.pages) {
      const page = await this.#redis.getBuffer(snapshotPageKey(digest));
      if (!page || this.#stopped) return false;
      if (createHash('sha256').update(page).digest('base64url') !== digest) {
        this.#listener.forged();
        return false;
      }
      pages.push(page);
    }
    this.#mirror.applySnapshot(snapshot, pages);
    delete this.#cursors[FEED_STREAM];
    return true;
  }

  async #run(): Promise<void> {
    while (!this.#stopped) {
      try {
        await this.#read();
      } catch (error) {
        if (this.#stopped) return;
        this.#listener.failed(error);
        this.rewind();
        await sleep(RETRY_AFTER, undefined, { ref: false });
      }
    }
  }

  async #read(): Promise<void> {
    const from = [this.#cursors[FEED_STREAM] ?? `${this.#mirror.position.seq}-0`, this.#cursors[this.#inbox] ?? '0'];
    const result = await this.#redis.xread(
      'COUNT',
      MESSAGES_PER_READ,
      'BLOCK',
      WAIT,
      'STREAMS',
      FEED_STREAM,
      this.#inbox,
      ...from,
    );
    for (const [stream, entries] of (result ?? []) as [string, StreamEntries][]) {
      for (const [id, [, sealed = '']] of entries) {
        if (this.#stopped) return;
        this.#cursors[stream] = id;
        const body = unseal(this.#key, stream === FEED_STREAM ? 'feed' : 'reply', sealed);
        if (body === undefined) this.#listener.forged();
        else if (stream === FEED_STREAM) this.#take(body as FeedMessage, sealed);
        else await this.#listener.replied(body as Reply);
      }
    }
  }

  #take(message: FeedMessage, sealed: string): void {
    if (this.#mirror.follows(message)) this.#listener.applied(message, this.#mirror.apply(message, sealed));
    else if (message.seq > this.#mirror.position.seq) this.#listener.gap();
  }
}
