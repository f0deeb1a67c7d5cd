import { DAY, HOUR } from '@bad-ips/core/text/duration';
import { hashOf } from '@bad-ips/core/text/hash';
import type { Access } from '../detector.ts';
import { Sweeper } from '../sweeper.ts';
import { clientOf } from './agents.ts';
import { isIcon } from './urls.ts';

const SLOTS = 32_768;
const MOST_PATHS = 32;
/** An asset that a page called for earns two points, and one without a referrer earns one. */
const READER_POINTS = 4;

/** The latest posting of a login form. */
export interface Post {
  form: number;
  at: number;
  /** A form that had refused the client has `taken` this post. WordPress's has `redirected` it, as after a login. */
  outcome: 'refused' | 'taken' | 'redirected' | 'unclear';
  /** The client has been served another page since. */
  wentOn: boolean;
}

/** What one address has done since it last stayed away for a day. */
export class Visit {
  ip = '';
  at = 0;
  isUsed = true;
  /** Requests that were served and were no probes. */
  served = 0;
  hasPage = false;
  hasAssets = false;
  hasFollowedLink = false;
  /** It has asked for something that no visitor would. */
  hasProbed = false;
  /** It has logged in through a form. */
  isLoggedIn = false;
  /** Grows with each script that the site does not have, and shrinks with ordinary requests. */
  misses = 0;
  /** Odd requests that were given the benefit of the doubt. */
  excused = 0;
  /** The latest script that it was served, and the size of the answer. */
  script = 0;
  scriptSize = 0;
  post: Post | undefined;
  hasSeenForm = false;
  /** Its present run of XML-RPC calls. */
  calls: { count: number; at: number; size: number } | undefined;
  #readAt = Number.NEGATIVE_INFINITY;
  #points = 0;
  #lastAsset = 0;
  #paths: number[] | undefined;

  /** Visits are used again, since one for each address would keep the garbage collector busy. */
  restart(ip: string): void {
    this.ip = ip;
    this.at = this.served = this.misses = this.excused = this.script = this.scriptSize = 0;
    this.hasPage = this.hasAssets = this.hasFollowedLink = this.hasProbed = this.isLoggedIn = this.hasSeenForm = false;
    this.post = this.calls = this.#paths = undefined;
    this.#readAt = Number.NEGATIVE_INFINITY;
    this.#points = this.#lastAsset = 0;
  }

  /** Whether it has shown within the hour that it is a reader. */
  get isReading(): boolean {
    return this.at - this.#readAt < HOUR;
  }

  /** Takes a served asset, and says whether that has shown a reader. */
  load(access: Access): boolean {
    const { url, size, referrer, bare } = access;
    const asset = hashOf(url, Math.max(0, url.length - 12)) ^ url.length ^ (size << 8);
    if (asset === this.#lastAsset || isIcon(url)) return false;
    this.#lastAsset = asset;
    this.hasAssets = true;
    if (this.hasProbed) return false;
    const isCalledFor = referrer !== '' || bare;
    if (isCalledFor || this.hasPage) this.#points += isCalledFor ? 2 : 1;
    // The page itself may have come from a cache.
    if (this.#points < READER_POINTS + (this.hasPage ? 0 : 2)) return false;
    this.#points = 0;
    if (clientOf(access) !== 'browser') return false;
    this.#readAt = this.at;
    return true;
  }

  /** Whether this is none of the latest paths that it was asked about. */
  isNew(path: string): boolean {
    const hash = hashOf(path);
    this.#paths ??= [];
    if (this.#paths.includes(hash)) return false;
    if (this.#paths.push(hash) > MOST_PATHS) this.#paths.shift();
    return true;
  }
}

/** A table of fixed size. An address has two slots to choose from, and takes the one that was used longer ago. */
export class Visits {
  readonly #slots = new Array<Visit | undefined>(SLOTS).fill(undefined);
  readonly #sweeper = new Sweeper(this.#slots);
  /** Numbers side by side are quicker to search than the visits themselves. */
  readonly #hashes = new Int32Array(SLOTS);
  #latest: Visit | undefined;

  open(ip: string, at: number): Visit {
    let visit = this.#latest;
    if (visit?.ip !== ip) visit = this.#latest = this.#find(ip);
    if (at - visit.at > DAY) visit.restart(ip);
    if (at > visit.at) visit.at = at;
    visit.isUsed = true;
    return visit;
  }

  #find(ip: string): Visit {
    const hash = hashOf(ip);
    const first = (Math.imul(hash, 0x9e3779b1) >>> 8) & (SLOTS - 1);
    const slots = this.#slots;
    let slot = this.#hashes[first] === hash ? first : first ^ 1;
    let visit = slots[slot];
    if (this.#hashes[slot] === hash && visit?.ip === ip) return visit;
    slot = (slots[first]?.at ?? -1) <= (slots[first ^ 1]?.at ?? -1) ? first : first ^ 1;
    if (!slots[slot]) this.#sweeper.makeRoom();
    visit = slots[slot] ?? new Visit();
    slots[slot] = visit;
    this.#hashes[slot] = hash;
    visit.restart(ip);
    return visit;
  }
}
