import { setTimeout as sleep } from 'node:timers/promises';
import type { Service } from '@bad-ips/core/platform/service';
import { channelOf, FEED_STREAM, inboxOf, LOOK_IN_STREAM } from '@bad-ips/core/protocol/channels';
import type { Token } from '@bad-ips/core/protocol/token';
import { SECOND } from '@bad-ips/core/text/duration';
import type { Redis } from 'ioredis';

const WAIT = 3 * SECOND;
/** Redis drops a subscriber for which it holds 32 MB, and a message can have a few hundred kB. */
const MESSAGES_PER_READ = 20;
const RETRY_AFTER = 500;

interface Addressee {
  connected(): void;
  /** The number of the last feed message that it holds. */
  position(): number;
  /** Says whether that was the next one. */
  takeFeed(sealed: string, pushed: boolean): boolean;
  takeReply(sealed: string): Promise<void>;
  failed(error: unknown): void;
}

type Streams = [stream: string, entries: [id: string, fields: string[]][]][];

/**
 * Hands over what Redis has for this hunter, unchecked and one message at a time. The gatherer pushes it down the
 * hunter's one connection, and the streams fill in what was missed. If Redis forbids that, or the gatherer is too old
 * for it, a second connection waits on the streams.
 */
export class Receiver implements Service {
  readonly #redis: Redis;
  readonly #addressee: Addressee;
  readonly #inbox: string;
  /** Only the latest of each kind waits for its turn: the stream has the earlier ones, and a reply is asked for again. */
  readonly #pushed = new Map<'feed' | 'reply', string>();
  #cursors: Record<string, string> = {};
  #waiter: Redis | undefined;
  #subscribed = false;
  #gathererPushes = true;
  #busy = false;
  #stopped = false;

  constructor({ name, gathererKey }: Token, redis: Redis, addressee: Addressee) {
    this.#redis = redis;
    this.#addressee = addressee;
    this.#inbox = inboxOf(name);
    const [feed, replies] = [channelOf(FEED_STREAM, gathererKey), channelOf(this.#inbox, gathererKey)];
    redis.on('message', (channel, sealed) => this.#hear(channel === feed ? 'feed' : 'reply', sealed));
    redis.on('ready', () => void this.#subscribe(feed, replies));
  }

  get takesPushes(): boolean {
    return this.#subscribed && this.#gathererPushes;
  }

  /** Call with what the gatherer says of itself in a reply. */
  expectPushes(pushes: boolean): void {
    if (pushes === this.#gathererPushes) return;
    this.#gathererPushes = pushes;
    this.rewind();
  }

  /** Stream ids come from Redis, so a junk one could hide all later messages unless we start over now and then. */
  rewind(): void {
    this.#cursors = {};
    this.#hear('feed', LOOK_IN_STREAM);
  }

  stop(): void {
    this.#stopped = true;
    this.#waiter?.disconnect();
  }

  async #subscribe(...channels: string[]): Promise<void> {
    // Only with RESP3 can a subscriber also send commands.
    const subscribing = this.#redis.condition?.protocol === 3 && this.#redis.subscribe(...channels);
    const subscribed = Boolean(await Promise.resolve(subscribing).catch(() => false));
    if (this.#redis.status !== 'ready') return;
    this.#subscribed = subscribed;
    this.rewind();
    this.#addressee.connected();
  }

  #hear(kind: 'feed' | 'reply', sealed: string): void {
    this.#pushed.set(kind, sealed);
    if (!this.#busy) void this.#work();
  }

  async #work(): Promise<void> {
    this.#busy = true;
    while (!this.#stopped && (this.#pushed.size > 0 || !this.takesPushes)) {
      try {
        await (this.takesPushes ? this.#takePushed() : this.#waitOnStreams());
      } catch (error) {
        // The connection's owner reports its loss, and the next one starts with a look at the streams.
        if (!this.#stopped && this.#redis.status === 'ready') {
          this.#addressee.failed(error);
          this.rewind();
        }
        await sleep(RETRY_AFTER, undefined, { ref: false });
      }
    }
    this.#busy = false;
  }

  async #takePushed(): Promise<void> {
    this.#waiter?.disconnect();
    this.#waiter = undefined;
    for (const [kind, sealed] of this.#pushed) {
      if (this.#stopped) return;
      this.#pushed.delete(kind);
      if (kind === 'reply') await this.#addressee.takeReply(sealed);
      else if (sealed !== LOOK_IN_STREAM && this.#addressee.takeFeed(sealed, true)) delete this.#cursors[FEED_STREAM];
      else await this.#catchUp();
    }
  }

  async #catchUp(): Promise<void> {
    for (let more = true; more; ) {
      more = await this.#handOver(await this.#redis.xread('COUNT', MESSAGES_PER_READ, 'STREAMS', ...this.#places()));
    }
  }

  async #waitOnStreams(): Promise<void> {
    // A partition leaves the socket open, so silence past the longest wait ends it.
    this.#waiter ??= this.#redis.duplicate({ enableOfflineQueue: true, socketTimeout: 2 * WAIT }).on('error', () => {});
    const places = this.#places();
    await this.#handOver(await this.#waiter.xread('COUNT', MESSAGES_PER_READ, 'BLOCK', WAIT, 'STREAMS', ...places));
  }

  #places(): string[] {
    const feed = this.#cursors[FEED_STREAM] ?? `${this.#addressee.position()}-0`;
    return [FEED_STREAM, this.#inbox, feed, this.#cursors[this.#inbox] ?? '0'];
  }

  /** Says whether a stream may have more. */
  async #handOver(result: unknown): Promise<boolean> {
    const streams = (result ?? []) as Streams;
    for (const [stream, entries] of streams) {
      for (const [id, [, sealed = '']] of entries) {
        if (this.#stopped) return false;
        this.#cursors[stream] = id;
        if (stream === FEED_STREAM) this.#addressee.takeFeed(sealed, false);
        else await this.#addressee.takeReply(sealed);
      }
    }
    return streams.some(([, entries]) => entries.length === MESSAGES_PER_READ);
  }
}
