import { targetOf } from '@bad-ips/core/address/address';
import type { AllowList } from '@bad-ips/core/address/allow-list';
import type { Config } from '@bad-ips/core/config/schema';
import type { Evidence, Finding, LocalBlock } from '@bad-ips/core/evidence/finding';
import { DAY, formatDuration } from '@bad-ips/core/text/duration';
import { type Review, review } from '@bad-ips/scoring/confidence/review';
import { Counter } from '../counting/counter.ts';

/** As much as the gatherer gives a review. */
const MAX_FAILURES = 200;
const MAX_SUCCESSES = 50;
/** Past this many, targets that never became suspects and have gone quiet are let go. */
const MANY_TARGETS = 200_000;

export interface ScanBlock extends Review {
  target: string;
  service: string;
  /** Whether the block would have gone out to the fleet at any point. */
  propagate: boolean;
  /** When it was first blocked. */
  at: number;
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

/** Plays findings through one hunter's counting and the gatherer's instant review. */
export class Replay {
  readonly #config: Config;
  readonly #allowList: AllowList;
  readonly #counter: Counter;
  readonly #histories = new Map<string, History>();
  #sweepAt = MANY_TARGETS;
  #ip = '';
  #history: History | undefined;

  constructor(config: Config, allowList: AllowList) {
    this.#config = config;
    this.#allowList = allowList;
    this.#counter = new Counter(config, (target) => this.#histories.get(target)?.blocks.length ?? 0);
  }

  take(finding: Finding, at: number): void {
    const { service, rule, kind, ip, weight, user, unknownUser } = finding;
    if ((weight === 0 && kind !== 'success') || finding.forgeable || finding.observed) return;
    const history = ip === this.#ip ? this.#history : this.#historyOf(ip, at);
    if (!history) return;
    const evidence = { at, hunter: 'scan', service, rule, kind, ip, weight, user, unknownUser };

    // What comes after the blocks have ended must not water down the review of what caused them.
    const watched = at < history.blockedUntil || at < history.fleetUntil;
    if (!watched || kind === 'success') this.#review(history);
    if (kind === 'success') keep(history.successes, evidence, MAX_SUCCESSES);
    else keep(history.failures, evidence, MAX_FAILURES);
    history.weight += weight;

    const counted = weight === 0 || at >= history.blockedUntil;
    const block = counted ? this.#counter.count(finding, history.target, at) : undefined;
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
      const { service, at } = first;
      const propagate = propagatedBy !== undefined;
      blocks.push({
        target,
        service,
        confidence,
        verdict,
        propagate,
        falsePositiveScore,
        at,
        weight,
        reasons,
        factors,
      });
    }
    return blocks.sort((a, b) => b.confidence - a.confidence || b.weight - a.weight);
  }

  #historyOf(ip: string, at: number): History | undefined {
    const target = targetOf(ip);
    let history = this.#histories.get(target);
    // Part of a /64 may be allowed.
    if ((!history || target !== ip) && this.#allowList.why(ip)) history = undefined;
    else if (!history) {
      if (this.#histories.size >= this.#sweepAt) this.#sweep(at);
      history = new History(target);
      this.#histories.set(target, history);
    }
    this.#ip = ip;
    this.#history = history;
    return history;
  }

  #sweep(now: number): void {
    for (const [target, { review, failures, successes }] of this.#histories) {
      const quiet = (failures.at(-1)?.at ?? 0) < now - DAY && (successes.at(-1)?.at ?? 0) < now - 30 * DAY;
      if (quiet && !review) this.#histories.delete(target);
    }
    this.#sweepAt = Math.max(MANY_TARGETS, 2 * this.#histories.size);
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
    const failures = history.failures.slice(-MAX_FAILURES).filter(({ at }) => at > last - DAY);
    const successes = history.successes.slice(-MAX_SUCCESSES).filter(({ at }) => at > now - 30 * DAY);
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
