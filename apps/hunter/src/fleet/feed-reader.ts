import { createHash, type KeyObject } from 'node:crypto';
import type { Service } from '@bad-ips/core/platform/service';
import type { Reply, Snapshot } from '@bad-ips/core/protocol/batch';
import { snapshotPageKey } from '@bad-ips/core/protocol/channels';
import type { FeedMessage } from '@bad-ips/core/protocol/feed';
import { unseal, verifyingKey } from '@bad-ips/core/protocol/signing';
import type { Token } from '@bad-ips/core/protocol/token';
import type { Redis } from 'ioredis';
import type { Mirror } from '../store/mirror.ts';
import { Receiver } from './receiver.ts';

interface FeedListener {
  /** Redis is there, and replies will be heard. */
  connected(): void;
  applied(message: FeedMessage, lifted: string[]): void;
  /** A message came that does not follow ours. */
  gap(): void;
  replied(reply: Reply): Promise<void>;
  /** Something in Redis did not bear the gatherer's signature. */
  forged(): void;
  failed(error: unknown): void;
}

/** Takes the feed and this hunter's replies from Redis, and believes only what the gatherer signed. */
export class FeedReader implements Service {
  readonly receiver: Receiver;
  readonly #redis: Redis;
  readonly #mirror: Mirror;
  readonly #listener: FeedListener;
  readonly #key: KeyObject;
  #stopped = false;

  constructor(token: Token, redis: Redis, mirror: Mirror, listener: FeedListener) {
    this.#redis = redis;
    this.#mirror = mirror;
    this.#listener = listener;
    this.#key = verifyingKey(token.gathererKey);
    this.receiver = new Receiver(token, redis, {
      connected: listener.connected,
      failed: listener.failed,
      position: () => mirror.position.seq,
      takeFeed: (sealed, pushed) => this.#takeFeed(sealed, pushed),
      takeReply: (sealed) => this.#takeReply(sealed),
    });
  }

  stop(): void {
    this.#stopped = true;
    this.receiver.stop();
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
    this.receiver.rewind();
    return true;
  }

  #takeFeed(sealed: string, pushed: boolean): boolean {
    const message = this.#open<FeedMessage>('feed', sealed);
    if (!message) return false;
    const follows = this.#mirror.follows(message);
    if (follows) this.#listener.applied(message, this.#mirror.apply(message, sealed));
    // What is missing before a pushed message is usually still in the stream.
    else if (!pushed && message.seq > this.#mirror.position.seq) this.#listener.gap();
    return follows;
  }

  async #takeReply(sealed: string): Promise<void> {
    const reply = this.#open<Reply>('reply', sealed);
    if (reply) await this.#listener.replied(reply);
  }

  #open<Body>(purpose: 'feed' | 'reply', sealed: string): Body | undefined {
    const body = unseal(this.#key, purpose, sealed);
    if (body === undefined) this.#listener.forged();
    return body as Body | undefined;
  }
}
