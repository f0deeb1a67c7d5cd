import type { Config } from '@bad-ips/core/config/schema';
import { targetOf } from '@bad-ips/core/net/address';
import type { Evidence, Finding, LocalBlock } from '@bad-ips/core/protocol/finding';
import { formatDuration, MINUTE } from '@bad-ips/core/text/duration';
import { Counter } from '@bad-ips/scoring/counting/counter';
import { Throttle } from '@bad-ips/scoring/counting/throttle';
import { caseOf, counts, FAILURE_SPAN } from '@bad-ips/scoring/review/case';
import { type Factor, type Review, review } from '@bad-ips/scoring/review/confidence';
import { History } from '@bad-ips/scoring/review/history';
import { type FleetBlock, type News, needsReview, reviewAgainst, ruleOn } from '@bad-ips/scoring/review/ruling';

/** The fewest findings between two sweeps. */
const SWEEP_INTERVAL = 1000;
/** The gatherer reviews once a batch. Here a batch ends once the evidence has grown by this much, or at a pause. */
const BATCH_GROWTH = 1.05;
const BATCH_PAUSE = 10 * MINUTE;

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
class Subject {
  readonly target: string;
  readonly history = new History();
  readonly blocks: LocalBlock[] = [];
  fleetBlock: FleetBlock | undefined;
  /** The evidence that first sent it to the fleet. */
  propagatedBy: Evidence | undefined;
  /** The surest review. */
  review: Review | undefined;
  weight = 0;
  batchedWeight = 0;
  /** The latest evidence of the batch that is under way. */
  waiting: Evidence | undefined;

  constructor(target: string) {
    this.target = target;
  }
}

/** Plays findings through one hunter's counting and the gatherer's instant review. The caller checks the allow list. */
export class Replay {
  readonly #config: Config;
  readonly #contextOf: (ip: string) => Factor[];
  readonly #counter: Counter;
  readonly #throttle = new Throttle();
  readonly #subjects = new Map<string, Subject>();
  /** Those that hold failures. */
  #active: Subject[] = [];
  #untilSweep = SWEEP_INTERVAL;
  #ip = '';
  #subject = new Subject('');

  /** `contextOf` gives what local data says of an address's AS. */
  constructor(config: Config, contextOf: (ip: string) => Factor[]) {
    this.#config = config;
    this.#contextOf = contextOf;
    this.#counter = new Counter(config, (target) => this.#subjects.get(target)?.blocks.length ?? 0);
  }

  take(evidence: Finding & Evidence): void {
    const { at, kind, ip, weight } = evidence;
    if (!counts(evidence)) return;
    if (--this.#untilSweep === 0) this.#sweep(at);
    if (ip !== this.#ip) this.#subject = this.#subjectOf(targetOf(ip));
    this.#ip = ip;
    const subject = this.#subject;
    const { target, history, waiting } = subject;
    if (waiting && (kind === 'success' || at - waiting.at > BATCH_PAUSE)) this.#endBatch(subject);

    const reported = this.#throttle.admits(evidence, target, at);
    if (reported && kind !== 'success' && history.lastFailureAt === undefined) this.#active.push(subject);
    if (reported) history.add(evidence);
    subject.weight += weight;
    const block = weight === 0 || !history.isBlockedAt(at) ? this.#counter.count(evidence, target, at) : undefined;
    if (block) {
      subject.blocks.push(block);
      history.blockEnds.push(block.until);
    }
    if (!reported && !block) return;
    subject.waiting = evidence;
    if (block || kind === 'success' || subject.weight >= subject.batchedWeight * BATCH_GROWTH) this.#endBatch(subject);
  }

  /** The surest first. */
  blocks(): ScanBlock[] {
    const blocks: ScanBlock[] = [];
    const window = formatDuration(this.#config.gatherer.fleet_find_time);
    for (const subject of this.#subjects.values()) {
      this.#endBatch(subject);
      const { target, weight, propagatedBy } = subject;
      const first = subject.blocks[0] ?? propagatedBy;
      if (!first || !subject.review) continue;
      const { service } = first;
      const reasons = subject.blocks.map(({ reason }) => reason);
      if (reasons.length === 0) reasons.push(`slow ${service} failures added up within ${window} (${first.rule})`);
      const firstBlockedAt = new Date(first.at).toISOString();
      const propagate = propagatedBy !== undefined;
      blocks.push({ target, service, ...subject.review, propagate, firstBlockedAt, weight, reasons });
    }
    return blocks.sort((a, b) => b.confidence - a.confidence || b.weight - a.weight);
  }

  #subjectOf(target: string): Subject {
    let subject = this.#subjects.get(target);
    if (!subject) {
      subject = new Subject(target);
      this.#subjects.set(target, subject);
    }
    return subject;
  }

  /** Targets give up their failures once no review would read them, which keeps memory small. */
  #sweep(now: number): void {
    const span = Math.max(FAILURE_SPAN, this.#config.gatherer.fleet_find_time);
    this.#active = this.#active.filter((subject) => {
      const { history, target } = subject;
      if ((history.lastFailureAt ?? 0) >= now - span) return true;
      this.#endBatch(subject);
      history.forgetFailures();
      if (!subject.review && !history.hasLogins) this.#subjects.delete(target);
      return false;
    });
    this.#untilSweep = SWEEP_INTERVAL + this.#active.length;
    this.#ip = '';
  }

  #endBatch(subject: Subject): void {
    const { waiting, history } = subject;
    if (!waiting) return;
    subject.waiting = undefined;
    subject.batchedWeight = subject.weight;
    const config = this.#config;
    const now = Math.max(waiting.at, history.lastFailureAt ?? 0);
    const loggedIn = waiting.kind === 'success';
    const news: News = { at: now, loggedIn, accused: !loggedIn };
    const current = subject.fleetBlock && subject.fleetBlock.until > now ? subject.fleetBlock : undefined;
    if (!needsReview(news, current, history, config)) return;

    const context = this.#contextOf(waiting.ip);
    const reviewUpTo = (upTo?: number) => {
      const facts = caseOf(history, now, upTo);
      facts.context = context;
      return { facts, review: review(facts) };
    };
    const reviewed = reviewAgainst(current, reviewUpTo, config);
    if (reviewed.review.confidence >= (subject.review?.confidence ?? 0)) subject.review = reviewed.review;
    const ruling = ruleOn(reviewed, current, !loggedIn, config);
    if (ruling.action === 'retract') subject.fleetBlock = undefined;
    if (ruling.action !== 'put') return;
    subject.fleetBlock = ruling.block;
    subject.propagatedBy ??= waiting;
  }
}
