import type { Config } from '@bad-ips/core/config/schema';
import { targetOf } from '@bad-ips/core/net/address';
import type { Evidence, LocalBlock, Scope } from '@bad-ips/core/protocol/finding';
import type { Notice } from '@bad-ips/core/protocol/notice';
import { formatDuration, MINUTE } from '@bad-ips/core/text/duration';
import { type Heard, type Host, isHeard, Judge } from '@bad-ips/scoring/counting/judge';
import {
  addsUpSlowly,
  caseOf,
  counts,
  FAILURE_SPAN,
  MOST_KNOWN,
  MOST_LOGINS,
  SLOW_SPAN,
} from '@bad-ips/scoring/review/case';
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
  /** The widest that it got. */
  scope: Scope;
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
  last: Evidence | undefined;

  constructor(target: string) {
    this.target = target;
  }
}

/** Plays findings through one hunter's judgement and the gatherer's instant review. The caller checks the allow list. */
export class Replay implements Host {
  readonly #config: Config;
  readonly #contextOf: (ip: string) => Factor[];
  readonly #judge: Judge;
  readonly #subjects = new Map<string, Subject>();
  /** When each reader last browsed, the oldest first. */
  readonly #readers = new Map<string, number>();
  readonly #notices = new Map<string, Notice>();
  /** Those that hold failures. */
  #active: Subject[] = [];
  #untilSweep = SWEEP_INTERVAL;
  #ip = '';
  #target = '';
  #latest: Subject | undefined;

  /** `contextOf` gives what local data says of an address's AS. */
  constructor(config: Config, contextOf: (ip: string) => Factor[]) {
    this.#config = config;
    this.#contextOf = contextOf;
    this.#judge = new Judge(config, this);
  }

  take(evidence: Heard): void {
    if (!isHeard(evidence)) return;
    if (--this.#untilSweep === 0) this.#sweep(evidence.at);
    if (evidence.ip !== this.#ip) this.#target = targetOf(evidence.ip);
    this.#ip = evidence.ip;
    this.#judge.take(this.#target, evidence);
    if (evidence.weight === 0 || !counts(evidence)) return;
    const subject = this.#subjectOf(this.#target);
    subject.weight += evidence.weight;
    if (subject.weight >= subject.batchedWeight * BATCH_GROWTH) this.#endBatch(subject);
  }

  loginsFrom(target: string, since: number): Evidence[] {
    return this.#subjects.get(target)?.history.logins(since, MOST_LOGINS) ?? [];
  }

  hasRead(target: string, since: number): boolean {
    return (this.#readers.get(target) ?? 0) > since;
  }

  earlierBlocks(target: string, since?: number): number {
    const { history, blocks } = this.#subjectOf(target);
    if (since === undefined) return history.blockEnds.length;
    return blocks.filter(({ scope, at }) => scope === 'all' && at >= since).length;
  }

  blockOn(target: string, service: string, at: number): Scope | undefined {
    const { history, blocks } = this.#subjectOf(target);
    const scope = history.blockedAt(at);
    return scope !== 'service' || blocks.some((each) => each.service === service && each.until > at)
      ? scope
      : undefined;
  }

  noteReader(target: string, at: number): void {
    if (!this.#readers.delete(target) && this.#readers.size >= MOST_KNOWN) {
      for (const oldest of [...this.#readers.keys()].slice(0, MOST_KNOWN / 10)) this.#readers.delete(oldest);
    }
    this.#readers.set(target, at);
  }

  report(target: string, evidence: Heard): void {
    if (!counts(evidence)) return;
    const subject = this.#subjectOf(target);
    const { history, waiting } = subject;
    const isLogin = evidence.kind === 'success';
    if (waiting && (isLogin || evidence.at - waiting.at > BATCH_PAUSE)) this.#endBatch(subject);
    if (!isLogin && history.lastFailureAt === undefined) this.#active.push(subject);
    history.add(evidence);
    subject.waiting = subject.last = evidence;
    if (!isLogin) return;
    history.serviceBlockEnd = 0;
    this.#endBatch(subject);
  }

  block(block: LocalBlock): void {
    const subject = this.#subjectOf(block.target);
    subject.blocks.push(block);
    if (block.scope === 'all') subject.history.blockEnds.push(block.until);
    else subject.history.serviceBlockEnd = block.until;
    subject.waiting ??= subject.last;
    this.#endBatch(subject);
  }

  notice(notice: Notice): void {
    this.#notices.set(`${notice.target} ${notice.user}`, notice);
  }

  notices(): Notice[] {
    return [...this.#notices.values()];
  }

  /** The surest first. */
  blocks(): ScanBlock[] {
    // A hunter would go on after the log's end, and the graces of a campaign's members would run out.
    this.#judge.advance(Number.MAX_SAFE_INTEGER);
    const blocks: ScanBlock[] = [];
    const window = formatDuration(this.#config.gatherer.fleet_find_time);
    for (const subject of this.#subjects.values()) {
      this.#endBatch(subject);
      const { target, weight, propagatedBy } = subject;
      const widest = subject.blocks.filter(({ scope }) => scope === 'all');
      const first = subject.blocks[0] ?? propagatedBy;
      if (!first || !subject.review) continue;
      const { service } = first;
      const reasons = (widest.length > 0 ? widest : subject.blocks).map(({ reason }) => reason);
      if (reasons.length === 0) reasons.push(`slow ${service} failures added up within ${window} (${first.rule})`);
      const firstBlockedAt = new Date(first.at).toISOString();
      const propagate = propagatedBy !== undefined;
      const scope = propagate || widest.length > 0 ? 'all' : 'service';
      // Spreading the review would give objects that are slow to sort and print.
      const { confidence, falsePositiveScore, verdict, hostile, factors } = subject.review;
      blocks.push({
        target,
        service,
        scope,
        confidence,
        falsePositiveScore,
        verdict,
        hostile,
        factors,
        propagate,
        firstBlockedAt,
        weight,
        reasons,
      });
    }
    return blocks.sort((a, b) => b.confidence - a.confidence || b.weight - a.weight);
  }

  #subjectOf(target: string): Subject {
    if (this.#latest?.target === target) return this.#latest;
    let subject = this.#subjects.get(target);
    if (!subject) {
      subject = new Subject(target);
      this.#subjects.set(target, subject);
    }
    this.#latest = subject;
    return subject;
  }

  /** Targets give up their failures once no review would read them, which keeps memory small. */
  #sweep(now: number): void {
    const span = Math.max(FAILURE_SPAN, this.#config.gatherer.fleet_find_time);
    this.#active = this.#active.filter((subject) => {
      const { history, target } = subject;
      const kept = subject.last && addsUpSlowly(subject.last) ? Math.max(span, SLOW_SPAN) : span;
      if ((history.lastFailureAt ?? 0) >= now - kept) return true;
      this.#endBatch(subject);
      history.forgetFailures();
      if (!subject.review && !history.hasLogins) this.#subjects.delete(target);
      return false;
    });
    this.#untilSweep = SWEEP_INTERVAL + this.#active.length;
    this.#latest = undefined;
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
