import { every, type Service } from '@bad-ips/core/platform/service';
import { FEED_STREAM } from '@bad-ips/core/protocol/channels';
import type { Redis } from 'ioredis';
import type { WithFeed } from '../feed/feed.ts';
import type { State } from '../store/state.ts';

/** How soon a change that a command made in the database goes out. */
const POLL_INTERVAL = 50;

type PublisherParts = Pick<State, 'config' | 'feedLog' | 'log'> & WithFeed;

/** Copies the feed from SQLite to the Redis stream, each message under its own number. */
export class Publisher implements Service {
  /** The last message that Redis took. */
  head = 0;
  readonly #parts: PublisherParts;
  readonly #redis: Redis;
  readonly #poll: Service;
  #streamIsOurs = false;
  #flushing: Promise<void> | undefined;

  constructor(parts: PublisherParts, redis: Redis) {
    this.#parts = parts;
    this.#redis = redis;
    redis.on('close', () => {
      this.#streamIsOurs = false;
    });
    // The poll reports any failure.
    parts.feed.events.on('message', () => void this.flush().catch(() => {}));
    this.#poll = every(POLL_INTERVAL, 'publishing the feed', parts.log, () => redis.status === 'ready' && this.flush());
  }

  stop(): void | Promise<void> {
    return this.#poll.stop();
  }

  /** Resolves once everything committed before the call is in Redis. */
  async flush(): Promise<void> {
    const wanted = this.#parts.feed.head().seq;
    while (!this.#streamIsOurs || this.head < wanted) {
      this.#flushing ??= this.#publish().finally(() => {
        this.#flushing = undefined;
      });
      await this.#flushing;
    }
  }

  async #publish(): Promise<void> {
    const { config, feed, feedLog } = this.#parts;
    const length = config.gatherer.feed_length;
    try {
      if (!this.#streamIsOurs) await this.#adoptStream();
      const rows = feedLog.after(Math.max(this.head, feed.head().seq - length));
      await Promise.all(
        rows.map(({ seq, message }) => this.#redis.xadd(FEED_STREAM, 'MAXLEN', length, `${seq}-0`, 'message', message)),
      );
      this.head = rows.at(-1)?.seq ?? this.head;
    } catch (error) {
      this.#streamIsOurs = false;
      throw error;
    }
  }

  /** Goes on from the stream's last message if that is ours. After a wipe, a restore or tampering, starts it afresh. */
  async #adoptStream(): Promise<void> {
    const [[id = '', fields = []] = []] = await this.#redis
      .xrevrange(FEED_STREAM, '+', '-', 'COUNT', 1)
      .catch(() => []);
    const seq = Number.parseInt(id, 10) || 0;
    // A stream can look right and still refuse our next number, so one that failed us here is not trusted again.
    const usable = this.#parts.feedLog.holdsSealed(seq, fields[1] ?? '') && seq !== this.head;
    if (!usable) await this.#redis.del(FEED_STREAM);
    this.head = usable ? seq : 0;
    this.#streamIsOurs = true;
  }
}
