import { sql } from '@bad-ips/core/platform/database';
import { every, type Service } from '@bad-ips/core/platform/service';
import { FEED_STREAM } from '@bad-ips/core/protocol/channels';
import type { Redis } from 'ioredis';
import type { Gatherer } from '../gatherer.ts';

/** How soon a change that a command made in the database goes out. */
const POLL_INTERVAL = 50;

/** Copies the feed from SQLite to the Redis stream, each message under its own number. */
export class Publisher implements Service {
  /** The last message that Redis took. */
  head = 0;
  readonly #gatherer: Gatherer;
  readonly #redis: Redis;
  readonly #poll: Service;
  #streamIsOurs = false;
  #flushing: Promise<void> | undefined;

  constructor(gatherer: Gatherer, redis: Redis) {
    this.#gatherer = gatherer;
    this.#redis = redis;
    redis.on('close', () => {
      this.#streamIsOurs = false;
    });
    // The poll reports any failure.
    gatherer.events.on('feed', () => void this.flush().catch(() => {}));
    this.#poll = every(
      POLL_INTERVAL,
      'publishing the feed',
      gatherer.log,
      () => redis.status === 'ready' && this.flush(),
    );
  }

  stop(): void | Promise<void> {
    return this.#poll.stop();
  }

  /** Resolves once everything committed before the call is in Redis. */
  async flush(): Promise<void> {
    const wanted = this.#gatherer.feed.head().seq;
    while (!this.#streamIsOurs || this.head < wanted) {
      this.#flushing ??= this.#publish().finally(() => {
        this.#flushing = undefined;
      });
      await this.#flushing;
    }
  }

  async #publish(): Promise<void> {
    const { db, config, feed } = this.#gatherer;
    const length = config.gatherer.feed_length;
    try {
      if (!this.#streamIsOurs) await this.#adoptStream();
      const rows = sql<{ seq: number; message: string }>(
        db,
        'SELECT seq, message FROM feed WHERE seq > ? ORDER BY seq',
      ).all(Math.max(this.head, feed.head().seq - length));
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
    const find = sql<{ seq: number }>(this.#gatherer.db, 'SELECT seq FROM feed WHERE seq = ? AND message = ?');
    const seq = find.get(Number.parseInt(id, 10) || 0, fields[1] ?? '')?.seq ?? 0;
    // A stream can look right and still refuse our next number, so one that failed us here is not trusted again.
    const usable = seq > 0 && seq !== this.head;
    if (!usable) await this.#redis.del(FEED_STREAM);
    this.head = usable ? seq : 0;
    this.#streamIsOurs = true;
  }
}
