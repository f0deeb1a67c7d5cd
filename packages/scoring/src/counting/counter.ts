import type { Config } from '@bad-ips/core/config/schema';
import { sectionsFor, tuned } from '@bad-ips/core/config/tuning';
import { isHostTarget, isWithin } from '@bad-ips/core/net/target';
import type { Evidence, Finding, LocalBlock } from '@bad-ips/core/protocol/finding';
import { detached } from '@bad-ips/core/text/detached';
import { DAY, formatDuration } from '@bad-ips/core/text/duration';
import { counts } from '../review/case.ts';
import { weightOf } from '../review/rhythm.ts';
import { Overflow } from './overflow.ts';

/** Past this many tallies, the lightest move to the compact overflow table. */
const MAX_TALLIES = 30_000;
/** Attempts that a tally keeps beyond its threshold, when lines come far out of order. */
const SPARE_ATTEMPTS = 64;

interface Attempt {
  at: number;
  weight: number;
  /** Who would be forgiven by logging in. Probes, and nameless guesses at accounts that do not exist, have nobody. */
  user: string | undefined;
  service: string;
}

interface Threshold {
  /** Rules with a threshold of their own are counted apart, under this suffix to the target. */
  suffix: string;
  maxFailures: number;
  findTime: number;
  blockTime: number;
  repeatTimes: readonly number[] | undefined;
}

/** How many blocks of every port the target has had: all that are remembered, or those that began from `since` on. */
export type EarlierBlocks = (target: string, since?: number) => number;

/** Adds up each target's failures within a window, and decides on local blocks. */
export class Counter {
  readonly #config: Config;
  readonly #earlierBlocks: EarlierBlocks;
  readonly #thresholds = new Map<string, Threshold>();
  readonly #suffixes = new Set(['']);
  #tallies = new Map<string, Attempt[]>();
  #overflow: Overflow | undefined;
  /** When all that the overflow table holds has left its window. */
  #overflowEnds = 0;
  #longestWindow = 0;
  #latest = 0;

  constructor(config: Config, earlierBlocks: EarlierBlocks) {
    this.#config = config;
    this.#earlierBlocks = earlierBlocks;
  }

  count(finding: Finding, target: string, at: number): LocalBlock | undefined {
    if (!counts(finding)) return undefined;
    if (finding.kind === 'success') this.#forgive(finding, target, at);
    if (finding.weight <= 0) return undefined;

    const { service, rule, kind, weight } = finding;
    const { suffix, maxFailures, findTime } = this.#thresholdOf(rule);
    const key = target + suffix;
    this.#latest = at;
    const attempts = this.#tallies.get(key) ?? this.#open(key, at);
    const user = kind === 'failure' ? (finding.user ?? (finding.unknownUser ? undefined : '')) : undefined;
    let position = attempts.length;
    while (position > 0 && (attempts[position - 1] as Attempt).at > at) position--;
    const attempt = { at, weight, user, service };
    if (position === attempts.length) attempts.push(attempt);
    else attempts.splice(position, 0, attempt);
    while ((attempts[0] as Attempt).at < at - findTime) attempts.shift();

    // A late line may complete a window that ends after it.
    let first = 0;
    let sum = 0;
    for (const last of attempts) {
      sum += last.weight;
      while ((attempts[first] as Attempt).at < last.at - findTime) sum -= (attempts[first++] as Attempt).weight;
      if (sum < maxFailures) continue;
      this.#tallies.delete(key);
      const span = formatDuration(Math.max(1000, last.at - (attempts[first] as Attempt).at));
      const reason = kind === 'probe' ? `${service} probes of weight ${sum}` : `${sum} ${service} failures`;
      return this.blockFor({ service, rule, at }, target, `${reason} in ${span}`);
    }
    if (attempts.length > maxFailures + SPARE_ATTEMPTS) attempts.pop();
    return undefined;
  }

  /** A block of every port, for as long as the rule and the target's earlier blocks say. */
  blockFor(
    { service, rule, at }: Pick<Evidence, 'service' | 'rule' | 'at'>,
    target: string,
    reason: string,
  ): LocalBlock {
    const { recidive_blocks: most, recidive_find_time: window, recidive_block_time: long } = this.#config.hunter;
    const usual = this.#lengthOf(rule, this.#earlierBlocks(target));
    const isRecidive = most !== undefined && long > usual && this.#earlierBlocks(target, at - window) + 1 >= most;
    const why = isRecidive ? `${reason}, and ${most} blocks in ${formatDuration(window)}` : reason;
    return {
      target,
      service,
      rule,
      reason: `${why} (${rule})`,
      scope: 'all',
      at,
      until: at + (isRecidive ? long : usual),
    };
  }

  #lengthOf(rule: string, earlier: number): number {
    const { blockTime, repeatTimes } = this.#thresholdOf(rule);
    if (repeatTimes) return repeatTimes[Math.min(earlier, repeatTimes.length) - 1] ?? blockTime;
    return Math.min(blockTime * 2 ** earlier, Math.max(blockTime, this.#config.hunter.max_block_time));
  }

  /** Whether the operator has given this rule a threshold. */
  isSet(rule: string): boolean {
    return this.#thresholdOf(rule).suffix !== '';
  }

  forget(target: string): void {
    for (const suffix of this.#suffixes) {
      this.#tallies.delete(target + suffix);
      this.#overflow?.take(target + suffix, this.#latest);
    }
  }

  forgetWithin(prefix: string): void {
    if (isHostTarget(prefix)) this.forget(prefix);
    else
      for (const key of this.#tallies.keys())
        if (isWithin(prefix, key.split(' ', 1)[0] ?? key)) this.#tallies.delete(key);
  }

  /** Lets go of the tallies whose attempts left every window a day ago. Until then a late line may need them. */
  sweep(now: number): void {
    for (const [key, attempts] of this.#tallies)
      if ((attempts.at(-1)?.at ?? 0) < now - this.#longestWindow - DAY) this.#tallies.delete(key);
  }

  /** Only this user's failures go, or one valid account would let its holder guess at all the others. */
  #forgive({ user = '', service }: Finding, target: string, at: number): void {
    for (const suffix of this.#suffixes) {
      const key = target + suffix;
      const kept = this.#tallies.get(key)?.filter((each) => each.user !== user || (!user && each.service !== service));
      if (kept?.length) this.#tallies.set(key, kept);
      else this.#tallies.delete(key);
      // The overflow table keeps no names, and doubt goes to the person who logged in.
      this.#overflow?.take(key, at);
    }
  }

  #thresholdOf(rule: string): Threshold {
    const known = this.#thresholds.get(rule);
    if (known) return known;
    const config = this.#config;
    const own = sectionsFor(config, rule).find(([, section]) => section.max_failures ?? section.find_time);
    const threshold = {
      suffix: own ? ` ${own[0]}` : '',
      maxFailures: tuned(config, rule, 'max_failures') ?? config.hunter.max_failures,
      findTime: tuned(config, rule, 'find_time') ?? config.hunter.find_time,
      blockTime: tuned(config, rule, 'block_time') ?? config.hunter.block_time,
      repeatTimes: tuned(config, rule, 'repeat_block_times'),
    };
    this.#thresholds.set(rule, threshold);
    this.#suffixes.add(threshold.suffix);
    this.#longestWindow = Math.max(this.#longestWindow, threshold.findTime);
    return threshold;
  }

  #open(key: string, at: number): Attempt[] {
    if (this.#tallies.size >= MAX_TALLIES) this.#makeRoom(at);
    if (at > this.#overflowEnds) this.#overflow = undefined;
    const earlier = this.#overflow?.take(key, at);
    const attempts = earlier ? [{ at: earlier.at, weight: earlier.weight, user: undefined, service: '' }] : [];
    this.#tallies.set(detached(key), attempts);
    return attempts;
  }

  #makeRoom(now: number): void {
    const kept = new Map<string, Attempt[]>();
    for (const [key, all] of this.#tallies) {
      const attempts = all.filter(({ at }) => at >= now - this.#longestWindow);
      if (attempts.length > 1 && kept.size < MAX_TALLIES / 2) kept.set(key, attempts);
      else if (attempts[0]) {
        this.#overflow ??= new Overflow();
        this.#overflow.put(key, weightOf(attempts), attempts[0].at);
        this.#overflowEnds = now + this.#longestWindow;
      }
    }
    this.#tallies = kept;
  }
}
