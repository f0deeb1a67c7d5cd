import { EventEmitter } from 'node:events';
import { isDeepStrictEqual } from 'node:util';
import { readRobotsTxts } from '@bad-ips/core/config/robots-txt';
import type { Config } from '@bad-ips/core/config/schema';
import type { Log } from '@bad-ips/core/platform/log';
import type { HunterEvent } from '@bad-ips/core/protocol/batch';
import { describeSiege, type Siege, siegeKey } from '@bad-ips/core/protocol/siege';
import { FOR_EVER } from '@bad-ips/core/text/duration';
import { isUnder } from '@bad-ips/core/text/urls';
import type { GuardedSiege, HostKnowledge, SiegeList } from '@bad-ips/guard/siege';
import { compilePatterns } from '@bad-ips/scoring/networks/request';
import { LOGIN_SPAN } from '@bad-ips/scoring/review/case';
import { READERS_AS_PROOF, SIEGE_HOLD, SiegeWatch } from '@bad-ips/scoring/siege/watch';
import { Acquaintances } from '../blocking/acquaintances.ts';
import { readMeta, writeMeta } from '../store/meta.ts';
import type { HunterStore } from '../store/state.ts';

/** The middleware gets this many known addresses of this host, and as many of the fleet. */
const MOST_LISTED = 20_000;

/** This host's own sieges and those that the fleet has for its site. The latest end time wins. */
function inForce({ siege: rules }: Config, { mirror }: HunterStore, own: readonly Siege[]): GuardedSiege[] {
  if (!rules.detect) return [];
  const shared = mirror.entries
    .list('siege')
    .filter(({ site }) => site === rules.site)
    .map((entry) => ({ ...entry, until: entry.until - mirror.clockOffset }));
  const all = [...own, ...shared]
    .filter(({ path, until }) => until > Date.now() && !rules.never.some((part) => isUnder(path, part)))
    .sort((a, b) => a.until - b.until);
  return [...new Map(all.map((siege) => [siegeKey(siege), siege])).values()].map((siege) => {
    const { pattern, path, until } = siege;
    return { pattern, path, until, reason: describeSiege(siege) };
  });
}

function forced({ siege }: Config): GuardedSiege[] {
  const until = Date.now() + FOR_EVER;
  return siege.always.map((path) => ({
    pattern: 'page',
    path,
    until,
    reason: `strangers are always challenged under ${path}`,
  }));
}

export function siegesOnHost(config: Config, state: HunterStore): GuardedSiege[] {
  return [...inForce(config, state, readMeta(state.db, 'sieges') ?? []), ...forced(config)];
}

interface Options {
  config: Config;
  log: Log;
  state: HunterStore;
  report(event: HunterEvent): void;
}

/** Watches this host's traffic, and tells the guard and the fleet of its sieges. */
export class Sieges {
  readonly changes = new EventEmitter<{ change: [] }>();
  readonly knowledge: HostKnowledge;
  readonly #options: Options;
  readonly #watch: SiegeWatch;
  #active: GuardedSiege[] = [];
  #unsaved = false;
  #listedAt = 0;

  constructor(options: Options) {
    const { config, log, state, report } = options;
    const known = new Acquaintances(state);
    const since = (): number => Date.now() - LOGIN_SPAN;
    this.#options = options;
    this.knowledge = {
      isKnown: (target) => known.hasRead(target, since()) || known.loginsFrom(target, since()).length > 0,
      matchesBadPattern: compilePatterns('bad_patterns', config.robots.bad_patterns),
    };
    this.#watch = new SiegeWatch(config.siege, {
      isExempt: this.knowledge.isKnown,
      past: { sieges: readMeta(state.db, 'sieges') ?? [], readers: state.known.countReaders(READERS_AS_PROOF) },
      confirm: (siege, at, isNew) => {
        if (isNew) log.warn(`a siege has begun: ${describeSiege(siege)}`);
        this.#unsaved = true;
        report({ type: 'siege', at, site: config.siege.site, ...siege });
      },
    });
    this.advance();
  }

  get count(): number {
    return this.#active.length;
  }

  readonly see: SiegeWatch['see'] = (...request) => this.#watch.see(...request);

  /** Call every second. */
  advance(): void {
    const { config, log, state } = this.#options;
    const now = Date.now();
    this.#watch.advance(now);
    const active = inForce(config, state, this.#watch.sieges);
    for (const { pattern, path } of this.#active) {
      if (!active.some((each) => each.pattern === pattern && each.path === path))
        log.info(`the siege of ${path} has ended`);
    }
    // A forced siege never changes, but who is known does.
    const isStale = config.siege.always.length > 0 && now - this.#listedAt > SIEGE_HOLD;
    if (isStale || !isDeepStrictEqual(active, this.#active)) {
      this.#active = active;
      this.#listedAt = now;
      this.changes.emit('change');
    }
    // Last, so that a full disk does not keep a siege from the guard.
    if (this.#unsaved) writeMeta(state.db, 'sieges', [...this.#watch.sieges]);
    this.#unsaved = false;
  }

  forGuard(): SiegeList | undefined {
    const { config } = this.#options;
    const active = [...this.#active, ...forced(config)];
    if (active.length === 0) return undefined;
    const { trap_paths: traps, once_words: onceWords } = config.robots;
    const robotsTxts = active.some(({ pattern }) => pattern === 'forbidden') ? readRobotsTxts(config) : [];
    return { active, never: config.siege.never, traps, onceWords, robotsTxts };
  }

  forMiddleware(): SiegeList | undefined {
    const list = this.forGuard();
    if (!list) return undefined;
    const { known, mirror } = this.#options.state;
    const onFleet = mirror.entries
      .list('known')
      .sort((a, b) => b.at - a.at)
      .slice(0, MOST_LISTED);
    return {
      ...list,
      known: [...known.latest(Date.now() - LOGIN_SPAN, MOST_LISTED), ...onFleet.map(({ key }) => key)],
    };
  }
}
