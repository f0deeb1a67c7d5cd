import type { Config } from '@bad-ips/core/config/schema';
import { isShared, targetOf } from '@bad-ips/core/net/address';
import type { WebRequest } from '@bad-ips/core/protocol/finding';
import { SIEGE_PATTERNS, type Siege, type SiegePattern, siegeKey } from '@bad-ips/core/protocol/siege';
import { detached } from '@bad-ips/core/text/detached';
import { MINUTE, SECOND } from '@bad-ips/core/text/duration';
import { isUnder, resolvedPath } from '@bad-ips/core/text/urls';
import { BIT } from '../networks/signals.ts';
import { Normal } from './normal.ts';
import { type Arrival, floodedParts, groupBy, narrowest, partOf, TIMES_NORMAL } from './surge.ts';

const WINDOW = MINUTE;
/** The time that a browser has to ask for an asset. */
const GRACE = 4 * SECOND;
/** A bad URL already says much. */
const SHORT_GRACE = 2 * SECOND;
/** Under a second, so that no tick of a timer is skipped. */
const JUDGE_EVERY = 0.9 * SECOND;
/** While too few come for a siege. */
const TIDY_EVERY = 10 * MINUTE;
/** A siege lasts this long after it was last confirmed, so that a crawl's pauses do not end it. */
export const SIEGE_HOLD = 5 * MINUTE;
const CONFIRM_EVERY = 2 * MINUTE;
/** Until a site is known to have readers who load assets, what comes in these first seconds is its normal. */
const OPENING = 10 * SECOND;
export const READERS_AS_PROOF = 5;
/** Past this many, a further flood besieges the whole site. */
const MOST_SIEGES = 24;
const MOST_ARRIVALS = 30_000;
const READERS_A_GENERATION = 25_000;
const MAX_URL = 256;

const READING = BIT.browsing | BIT.authenticated;
/** Declared crawlers are judged by name. */
const EXCUSED = BIT.robotPage | BIT.harmless;
const SUSPECT = SIEGE_PATTERNS.reduce((bits, pattern) => bits | BIT[pattern], 0);

interface Visitor extends Arrival {
  target: string;
  refused: boolean;
  reads: boolean;
  /** Unset until it matters. */
  exempt: boolean | undefined;
}

export interface SiegeHost {
  /** Whether the guard lets this target pass anyway. Asked only when there are many suspects. */
  isExempt(target: string): boolean;
  /** A siege has begun, or goes on. */
  confirm(siege: Siege, at: number, isNew: boolean): void;
  /** From before a restart. */
  past?: { sieges: readonly Siege[]; readers: number };
}

const fits = (visitor: Arrival, { pattern, path }: Siege): boolean =>
  (pattern === 'page' || pattern === visitor.pattern) && isUnder(visitor.path, path);

/** Notices sieges in one host's requests. Its clock is the caller's. */
export class SiegeWatch {
  readonly #rules: Config['siege'];
  readonly #host: SiegeHost;
  readonly #normal = new Normal();
  readonly #visitors = new Map<string, Visitor>();
  /** The same, oldest first. */
  #queue: Visitor[] = [];
  #sieges: Siege[];
  #readers = new Set<string>();
  #earlierReaders = new Set<string>();
  #readersSeen: number;
  #lastReader = '';
  #start = 0;
  #now = 0;
  #judgedAt = 0;

  constructor(rules: Config['siege'], host: SiegeHost) {
    this.#rules = rules;
    this.#host = host;
    this.#sieges = [...(host.past?.sieges ?? [])];
    this.#readersSeen = host.past?.readers ?? 0;
  }

  get sieges(): readonly Siege[] {
    return this.#sieges;
  }

  /** Takes the guard's refusals too: a crawl that is turned away has not ended. */
  see(ip: string, { url, status }: WebRequest, signals: number, at: number): void {
    if (signals & READING) {
      if (ip !== this.#lastReader && status !== 403) this.#noteReader(ip);
      return;
    }
    if (!(signals & SUSPECT) || signals & EXCUSED || !this.#rules.detect || at < this.#now - WINDOW) return;
    const target = targetOf(ip);
    const known = this.#visitors.get(target);
    // It has passed the challenge, so people who are challenged do not keep a siege alive.
    if (known?.refused && status < 300 && this.#sieges.some((siege) => isUnder(resolvedPath(url), siege.path)))
      this.#noteReader(ip);
    if ((known && known.at > at - WINDOW) || this.#queue.length >= MOST_ARRIVALS || isShared(ip)) return;
    const kept = detached(url.slice(0, MAX_URL));
    const path = resolvedPath(kept);
    if (this.#rules.never.some((part) => isUnder(path, part))) return;
    const visitor: Visitor = {
      target: detached(target),
      at: Math.max(at, this.#now),
      pattern: SIEGE_PATTERNS.find((pattern) => signals & BIT[pattern]) ?? 'page',
      url: kept,
      path,
      part: partOf(path),
      refused: status === 403,
      reads: this.#isReader(target),
      exempt: undefined,
    };
    this.#visitors.set(visitor.target, visitor);
    this.#queue.push(visitor);
  }

  /** Call every second or so, or with the time of each line. */
  advance(now: number): void {
    if (this.#start === 0 || now < this.#now - 2 * WINDOW) {
      // The clock was set back.
      this.#start = this.#now = this.#judgedAt = now;
      this.#visitors.clear();
      this.#queue = [];
      this.#sieges = this.#sieges.filter(({ until }) => until <= now + SIEGE_HOLD);
    }
    if (now <= this.#now) return;
    const isBusy = this.#sieges.length > 0 || this.#queue.length >= this.#rules.min_addresses / 2;
    // What came just before a pause in a log is judged before it is forgotten.
    if (isBusy && now > this.#now + 2 * GRACE) this.#step(this.#now + GRACE);
    this.#now = now;
    if (now >= this.#judgedAt + (isBusy ? JUDGE_EVERY : TIDY_EVERY)) this.#step(now);
  }

  #isReader(target: string): boolean {
    return this.#readers.has(target) || this.#earlierReaders.has(target);
  }

  #noteReader(ip: string): void {
    this.#lastReader = ip;
    const target = targetOf(ip);
    if (this.#readers.has(target)) return;
    if (this.#readers.size >= READERS_A_GENERATION) [this.#earlierReaders, this.#readers] = [this.#readers, new Set()];
    this.#readers.add(detached(target));
    this.#readersSeen++;
    const visitor = this.#visitors.get(target);
    if (visitor) visitor.reads = true;
  }

  #step(now: number): void {
    this.#forget(now);
    this.#judgedAt = now;
    if (this.#sieges.length > 0) this.#sieges = this.#sieges.filter(({ until }) => until > now);
    if (this.#queue.length >= this.#rules.min_addresses / 2) this.#judge(now);
  }

  /** Suspects who leave the window, and were no part of a siege, are the site's normal. */
  #forget(now: number): void {
    this.#normal.pass(Math.max(0, now - Math.max(this.#judgedAt, this.#start + WINDOW)));
    let gone = 0;
    for (const visitor of this.#queue) {
      if (visitor.at > now - WINDOW) break;
      gone++;
      if (this.#visitors.get(visitor.target) === visitor) this.#visitors.delete(visitor.target);
      if (visitor.reads || visitor.exempt || this.#sieges.some((siege) => fits(visitor, siege))) continue;
      this.#normal.add(siegeKey({ pattern: visitor.pattern, path: visitor.part }));
      this.#normal.add(siegeKey({ pattern: visitor.pattern, path: '/' }));
    }
    if (gone > 0) this.#queue.splice(0, gone);
  }

  #judge(now: number): void {
    const least = this.#rules.min_addresses;
    const bare = this.#queue.filter(
      ({ reads, at, pattern }) => !reads && at <= now - (pattern === 'page' ? GRACE : SHORT_GRACE),
    );
    if (bare.length < least / 2) return;
    let suspects = bare.filter((visitor) => {
      visitor.exempt ??= this.#host.isExempt(visitor.target);
      return !visitor.exempt;
    });

    for (const siege of [...this.#sieges]) {
      if (siege.until - now > SIEGE_HOLD - CONFIRM_EVERY) continue;
      const addresses = suspects.filter((visitor) => fits(visitor, siege)).length;
      const normal = this.#normalIn(siege.pattern, partOf(siege.path) || '/', []);
      if (addresses >= Math.max(least, TIMES_NORMAL * normal) / 2) this.#confirm({ ...siege, addresses }, now);
    }
    suspects = suspects.filter((visitor) => !this.#sieges.some((siege) => fits(visitor, siege)));

    for (const [pattern, group] of groupBy(suspects, (visitor) => visitor.pattern)) {
      if (group.length < least) continue;
      const unproven = pattern === 'page' && this.#readersSeen < READERS_AS_PROOF;
      if (unproven && now < this.#start + OPENING + GRACE) continue;
      const early = unproven ? group.filter(({ at }) => at < this.#start + OPENING) : [];
      const readers = this.#queue.filter((visitor) => visitor.reads && visitor.pattern === pattern);
      const normalIn = (part: string): number => this.#normalIn(pattern, part, early);
      for (const [part, crowd] of floodedParts({ pattern, suspects: group, readers, least, normalIn }))
        this.#confirm({ pattern, path: this.#pathFor(part, crowd), addresses: crowd.length }, now);
    }
  }

  /** A crawl that has moved on from one folder to the next is after the whole part. */
  #pathFor(part: string, crowd: readonly Arrival[]): string {
    if (part === '/' || this.#sieges.length >= MOST_SIEGES) return '/';
    return this.#sieges.some(({ path }) => isUnder(path, part)) ? part : narrowest(part, crowd);
  }

  #normalIn(pattern: SiegePattern, path: string, early: readonly Arrival[]): number {
    const seen = early.filter(({ part }) => path === '/' || part === path).length;
    return WINDOW * this.#normal.rate(siegeKey({ pattern, path }), seen, OPENING);
  }

  #confirm(flood: Omit<Siege, 'until'>, now: number): void {
    const siege = { ...flood, until: now + SIEGE_HOLD };
    const others = this.#sieges.filter((each) => siegeKey(each) !== siegeKey(siege));
    const isNew = others.length === this.#sieges.length;
    this.#sieges = [...others, siege];
    this.#host.confirm(siege, now, isNew);
  }
}
