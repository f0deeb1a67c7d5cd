import { createHash } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import type { Snapshot } from '@bad-ips/core/protocol/batch';
import { snapshotPageKey } from '@bad-ips/core/protocol/channels';
import type { FeedPosition } from '@bad-ips/core/protocol/feed';
import { SECOND } from '@bad-ips/core/text/duration';
import type { Redis } from 'ioredis';
import type { WithFeed } from '../feed/feed.ts';
import type { State } from '../store/state.ts';

/** Characters of JSON. A hunter holds one page in memory at a time. */
const PAGE_LENGTH = 500_000;
const PAGE_LIFE_SECONDS = 120;
const REUSE_FOR = 10 * SECOND;

interface Taken extends FeedPosition {
  at: number;
  pages: Map<string, Buffer>;
}

export type SnapshotParts = Pick<State, 'audit' | 'feedLog' | 'now' | 'reading'> & WithFeed;

/** The whole replicated set, for hunters that cannot follow the feed. One snapshot serves all who ask at once. */
export class Snapshots {
  readonly #parts: SnapshotParts;
  readonly #redis: Redis;
  #latest: Taken | undefined;
  #uploading: { taken: Taken; done: Promise<unknown> } | undefined;

  constructor(parts: SnapshotParts, redis: Redis) {
    this.#parts = parts;
    this.#redis = redis;
  }

  async offer(applied: FeedPosition, diverged: boolean): Promise<Snapshot> {
    const taken = this.#reusable(applied, diverged) ?? this.#take();
    this.#latest = taken;
    if (this.#uploading?.taken !== taken) this.#uploading = { taken, done: this.#upload(taken) };
    await this.#uploading.done;
    return { seq: taken.seq, id: taken.id, pages: [...taken.pages.keys()] };
  }

  /** An older snapshot must not take a hunter backwards, nor miss an operator's decision. */
  #reusable(applied: FeedPosition, diverged: boolean): Taken | undefined {
    const { audit, feed, now } = this.#parts;
    const latest = this.#latest;
    if (!latest || latest.seq === feed.head().seq) return latest;
    if (now() - latest.at > REUSE_FOR || (!diverged && latest.seq <= applied.seq)) return undefined;
    return latest.seq >= audit.latest().seq ? latest : undefined;
  }

  #take(): Taken {
    const { feed, feedLog, now, reading } = this.#parts;
    const pages = new Map<string, Buffer>();
    let page = '';
    const closePage = (): void => {
      const bytes = gzipSync(`[${page}]`, { level: 1 });
      pages.set(createHash('sha256').update(bytes).digest('base64url'), bytes);
      page = '';
    };
    return reading(() => {
      for (const { entry } of feedLog.storedEntries()) {
        page += page ? `,${entry}` : entry;
        if (page.length > PAGE_LENGTH) closePage();
      }
      if (page) closePage();
      return { ...feed.head(), at: now(), pages };
    });
  }

  /** Written again at most once a second, since Redis may have lost or spoiled the pages. */
  #upload(taken: Taken): Promise<unknown> {
    setTimeout(() => {
      if (this.#uploading?.taken === taken) this.#uploading = undefined;
    }, SECOND).unref();
    return Promise.all(
      [...taken.pages].map(([digest, bytes]) =>
        this.#redis.set(snapshotPageKey(digest), bytes, 'EX', PAGE_LIFE_SECONDS),
      ),
    );
  }
}
