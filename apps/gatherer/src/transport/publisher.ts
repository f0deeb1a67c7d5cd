import { every, type Service } from '@bad-ips/core/platform/service';
import { channelOf, FEED_STREAM, inboxOf, LOOK_IN_STREAM } from '@bad-ips/core/protocol/channels';
import { describeError } from '@bad-ips/core/text/user-error';
import type { Redis } from 'ioredis';
import type { WithFeed } from '../feed/feed.ts';
import type { State } from '../store/state.ts';

/** How soon a change that a command made in the database goes out. */
const POLL_INTERVAL = 50;
/** Redis copies a pushed message for every hunter at once, whether they keep up or not. */
const LONGEST_PUSHED = 4096;
const INBOX_LENGTH = 4;
const INBOX_LIFE_SECONDS = 600;

type PublisherParts = Pick<State, 'config' | 'feedLog' | 'keys' | 'log'> & WithFeed;

/** Copies the feed from SQLite to the Redis stream, each message under its own number, and tells the hunters. */
export class Publisher implements Service {
  /** The last message that Redis took. */
  head = 0;
  /** False while Redis forbids the gatherer its channels. Hunters then wait on the streams. */
  pushes = true;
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
      this.pushes = true;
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

  /** On the feed's connection, so that a reply never overtakes the feed. */
  async reply(hunter: string, sealed: string, takesPushes = false): Promise<void> {
    const redis = this.#redis;
    const inbox = inboxOf(hunter);
    if (takesPushes && (await this.#push(inbox, sealed))) return;
    await Promise.all([
      redis.xadd(inbox, 'MAXLEN', INBOX_LENGTH, '*', 'message', sealed),
      redis.expire(inbox, INBOX_LIFE_SECONDS),
    ]).catch(() => redis.del(inbox));
  }

  /** Says whether Redis allowed it. */
  async #push(stream: string, message: string): Promise<boolean> {
    try {
      if (this.pushes) await this.#redis.publish(channelOf(stream, this.#parts.keys.publicKey), message);
    } catch (error) {
      if (!/^(NOPERM|ERR unknown command)/.test(describeError(error))) throw error;
      this.pushes = false;
    }
    return this.pushes;
  }

  async #publish(): Promise<void> {
    const { config, feed, feedLog } = this.#parts;
    const length = config.gatherer.feed_length;
    try {
      const resuming = !this.#streamIsOurs;
      if (resuming) await this.#adoptStream();
      const rows = feedLog.after(Math.max(this.head, feed.head().seq - length));
      const added = Promise.all(
        rows.map(({ seq, message }) => this.#redis.xadd(FEED_STREAM, 'MAXLEN', length, `${seq}-0`, 'message', message)),
      );
      const only = rows.length === 1 && !resuming ? rows[0]?.message : undefined;
      if (only && only.length <= LONGEST_PUSHED) await Promise.all([added, this.#push(FEED_STREAM, only)]);
      else await added.then(() => this.#push(FEED_STREAM, LOOK_IN_STREAM));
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
