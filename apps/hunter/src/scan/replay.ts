import { targetOf } from '@bad-ips/core/address/address';
import type { Config } from '@bad-ips/core/config/schema';
import type { Evidence, Finding, LocalBlock } from '@bad-ips/core/evidence/finding';
import { DAY, formatDuration } from '@bad-ips/core/text/duration';
import { type Review, review } from '@bad-ips/scoring/confidence/review';
import { Counter } from '../counting/counter.ts';

/** As much as the gatherer gives a review. */
const MAX_FAILURES = 200;
const MAX_SUCCESSES = 50;
/** The fewest findings between two sweeps. */
const SWEEP_INTERVAL = 1000;

export interface ScanBlock extends Review {
  target: string;
  service: string;
  /** Whether the block would have gone out to the fleet at any point. */
  propagate: boolean;
  firstBlockedAt: string;
  /** The weight of all its failures and probes. */
  weight: number;
  reasons: string[];
}

/** All that the replay knows about one target. */
class History {
  readonly target: string;
  failures: Evidence[] = [];
  successes: Evidence[] = [];
  blocks: LocalBlock[] = [];
  weight = 0;
  blockedUntil = 0;
  fleetUntil = 0;
  /** The first review that propagated, and the evidence that set it off. */
  propagatedBy: Evidence | undefined;
  review: Review | undefined;
  /** The latest evidence, if the last review has not seen it. */
  unreviewed: Evidence | undefined;
  reviewedWeight = 0;

  constructor(target: string) {
    this.target = target;
  }
}

function keep(list: Evidence[], evidence: Evidence, most: number): void {
  let position = list.length;
  list.push(evidence);
  for (; position > 0 && (list[position - 1] as Evidence).at > evidence.at; position--) {
    list[position] = list[position - 1] as Evidence;
  }
  list[position] = evidence;
  if (list.length >= 2 * most) list.splice(0, most);
}

function latest(list: readonly Evidence[], most: number, since: number): Evidence[] {
  let first = Math.max(0, list.length - most);
  while (first < list.length && (list[first] as Evidence).at <= since) first++;
  return list.slice(first);
}

/** Plays findings through one hunter's counting and the gatherer's instant review. The caller checks the allow list. */
export class Replay {
  readonly #config: Config;
  readonly #counter: Counter;
  readonly #histories = new Map<string, History>();
  /** Those that hold failures. */
  #active: History[] = [];
  #untilSweep = SWEEP_INTERVAL;
  #ip = '';
  #history = new History('');

  constructor(config: Config) {
    this.#config = config;
    this.#counter = new Counter(config, (target) => this.#histories.get(target)?.blocks.length ?? 0);
  }

  take(evidence: Finding & Evidence): void {
    const { at, kind, ip, weight } = evidence;
    if ((weight === 0 && kind !== 'success') || evidence.forgeable || evidence.observed) return;
    if (--this.#untilSweep === 0) this.#sweep(at);
    if (ip !== this.#ip) this.#history = this.#historyOf(targetOf(ip));
    this.#ip = ip;
    const history = this.#history;

    // What comes after the blocks have ended must not water down the review of what caused them.
    const watched = at < history.blockedUntil || at < history.fleetUntil;
    if (!watched || kind === 'success') this.#review(history);
    if (kind === 'success') keep(history.successes, evidence, MAX_SUCCESSES);
    else keep(history.failures, evidence, MAX_FAILURES);
    if (kind !== 'success' && history.failures.length === 1) this.#active.push(history);
    history.weight += weight;

    const counted = weight === 0 || at >= history.blockedUntil;
    const block = counted ? this.#counter.count(evidence, history.target, at) : undefined;
    if (block) {
      history.blocks.push(block);
      history.blockedUntil = block.until;
    }
    if (!(watched || block || (weight > 0 && this.#addsUp(history, at)))) return;
    history.unreviewed = evidence;
    // Once a block is out, only its last review shows. Until then, reviews thin out as the evidence piles up.
    if (block || (at >= history.fleetUntil && history.weight >= history.reviewedWeight * 1.05)) this.#review(history);
  }

  /** The surest first. */
  blocks(): ScanBlock[] {
    const blocks: ScanBlock[] = [];
    const window = formatDuration(this.#config.gatherer.fleet_find_time);
    for (const history of this.#histories.values()) {
      this.#review(history);
      const { target, weight, propagatedBy } = history;
      const first = history.blocks[0] ?? propagatedBy;
      if (!first || !history.review) continue;
      const reasons = history.blocks.map(({ reason }) => reason);
      if (reasons.length === 0)
        reasons.push(`slow ${first.service} failures added up within ${window} (${first.rule})`);
      const { confidence, verdict, falsePositiveScore, factors } = history.review;
      const { service } = first;
      const firstBlockedAt = new Date(first.at).toISOString();
      const propagate = propagatedBy !== undefined;
      blocks.push({
        target,
        service,
        confidence,
        verdict,
        propagate,
        falsePositiveScore,
        firstBlockedAt,
        weight,
        reasons,
        factors,
      });
    }
    return blocks.sort((a, b) => b.confidence - a.confidence || b.weight - a.weight);
  }

  #historyOf(target: string): History {
    let history = this.#histories.get(target);
    if (!history) {
      history = new History(target);
      this.#histories.set(target, history);
    }
    return history;
  }

  /** No review looks further back than a day, so quiet targets get their last one and give up their evidence. */
  #sweep(now: number): void {
    const active: History[] = [];
    for (const history of this.#active) {
      if ((history.failures.at(-1)?.at ?? 0) >= now - DAY) active.push(history);
      else {
        this.#review(history);
        history.failures = [];
        if (!history.review && history.successes.length === 0) this.#histories.delete(history.target);
      }
    }
    this.#active = active;
    this.#untilSweep = SWEEP_INTERVAL + active.length;
    this.#ip = '';
  }

  #addsUp({ failures, weight }: History, at: number): boolean {
    const { fleet_find_time, fleet_max_failures } = this.#config.gatherer;
    let sum = 0;
    for (let i = failures.length - 1; i >= 0 && weight >= fleet_max_failures && sum < fleet_max_failures; i--) {
      const each = failures[i] as Evidence;
      if (each.at <= at - fleet_find_time) break;
      sum += each.weight;
    }
    return sum >= fleet_max_failures;
  }

  #review(history: History): void {
    const cause = history.unreviewed;
    const last = history.failures.at(-1)?.at;
    if (!cause || last === undefined) return;
    const now = Math.max(cause.at, last);
    const failures = latest(history.failures, MAX_FAILURES, last - DAY);
    const successes = latest(history.successes, MAX_SUCCESSES, now - 30 * DAY);
    const evidence = successes.length > 0 ? [...failures, ...successes].sort((a, b) => a.at - b.at) : failures;
    const result = review({ now, evidence, earlierBlocks: history.blocks.filter(({ until }) => until <= last).length });
    const { gatherer, ai_analysis } = this.#config;
    const propagates = result.confidence >= ai_analysis.confidence_threshold;
    const lasts = result.verdict === 'malicious' ? gatherer.confident_block_time : gatherer.flagged_block_time;
    if (propagates) history.propagatedBy ??= cause;
    history.fleetUntil = propagates ? last + lasts : 0;
    history.review = result;
    history.reviewedWeight = history.weight;
    history.unreviewed = undefined;
  }
}
