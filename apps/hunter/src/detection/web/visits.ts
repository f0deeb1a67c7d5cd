import { DAY, HOUR } from '@bad-ips/core/text/duration';
import type { Access } from '../detector.ts';
import { clientOf } from './agents.ts';
import { isIcon } from './urls.ts';

/** Twice this many addresses are remembered. */
const GENERATION = 20_000;
const MOST_PATHS = 32;
/** An asset that a page called for earns two points, and one without a referrer earns one. */
const READER_POINTS = 4;

/** A number that stands for a text, so that no client's text is kept. */
export function hashOf(text: string): number {
  let hash = 0;
  for (let i = 0; i < text.length; i++) hash = (Math.imul(hash, 31) + text.charCodeAt(i)) | 0;
  return hash >> 1;
}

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
  at = 0;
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

  /** Whether it has shown within the hour that it is a reader. */
  get isReading(): boolean {
    return this.at - this.#readAt < HOUR;
  }

  /** Takes a served asset, and says whether that has shown a reader. */
  load(access: Access): boolean {
    const { url, referrer, bare } = access;
    const asset = hashOf(url);
    if (asset === this.#lastAsset || clientOf(access) !== 'browser' || isIcon(url)) return false;
    this.#lastAsset = asset;
    this.hasAssets = true;
    if (this.hasProbed) return false;
    const isCalledFor = referrer !== '' || bare;
    if (isCalledFor || this.hasPage) this.#points += isCalledFor ? 2 : 1;
    // The page itself may have come from a cache.
    if (this.#points < READER_POINTS + (this.hasPage ? 0 : 2)) return false;
    this.#points = 0;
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

export class Visits {
  #present = new Map<string, Visit>();
  #past = new Map<string, Visit>();
  #ip = '';
  #latest: Visit | undefined;

  open(ip: string, at: number): Visit {
    let visit = ip === this.#ip ? this.#latest : this.#present.get(ip);
    if (!visit || at - visit.at > DAY) {
      visit ??= this.#past.get(ip);
      if (!visit || at - visit.at > DAY) visit = new Visit();
      if (this.#present.size >= GENERATION) [this.#past, this.#present] = [this.#present, new Map()];
      this.#present.set(ip, visit);
    }
    if (at > visit.at) visit.at = at;
    this.#ip = ip;
    this.#latest = visit;
    return visit;
  }
}
