import { hashOf } from '@bad-ips/core/text/hash';

/** Twice this many paths are remembered. */
const GENERATION = 10_000;
/** Answers that are smaller than this are all much alike. */
const SMALLEST_PAGE = 100;
const FOLLOWERS_PER_READER = 10;
const MOST_COUNTED = 1000;

/** Whether two answers may be one page, which can hold a date or a token. */
export function isSamePage(size: number, other: number): boolean {
  return size >= SMALLEST_PAGE && Math.abs(size - other) <= size / 100;
}

/** What the host's web sites really serve. All logs share it, since port 80 often has a log of its own. */
export class Site {
  /** The size of the page that was last served in place of a secret file. A site may answer every path with it. */
  fallbackSize = 0;
  #present = new Set<number>();
  #past = new Set<number>();
  #readers = 0;
  #followers = 0;

  /** False for an API, and where a CDN serves the assets. There, loading none says nothing about a client. */
  get servesAssets(): boolean {
    return this.#readers > 0 && this.#readers * FOLLOWERS_PER_READER >= this.#followers;
  }

  noteReader(): void {
    this.#readers = Math.min(this.#readers + 1, MOST_COUNTED);
  }

  /** A visitor came to a page by a link. */
  noteFollower(): void {
    if (++this.#followers < MOST_COUNTED) return;
    this.#followers >>= 1;
    this.#readers >>= 1;
  }

  noteServed(path: string): void {
    if (this.#present.size >= GENERATION) [this.#past, this.#present] = [this.#present, new Set()];
    this.#present.add(hashOf(path));
  }

  serves(path: string): boolean {
    const hash = hashOf(path);
    return this.#present.has(hash) || this.#past.has(hash);
  }
}
