import type { Config } from '@bad-ips/core/config/schema';
import { isHostTarget, isWithin } from '@bad-ips/core/net/target';
import type { Evidence, Finding, LocalBlock, Scope } from '@bad-ips/core/protocol/finding';
import type { Notice } from '@bad-ips/core/protocol/notice';
import { TRAIT } from '@bad-ips/core/protocol/traits';
import { DAY, formatDuration, SECOND } from '@bad-ips/core/text/duration';
import { judgeBehaviour, judgeGuesses } from '../review/behaviour.ts';
import {
  addsUpSlowly,
  caseOf,
  counts,
  isKnown,
  isTelling,
  LOGIN_SPAN,
  MOST_FAILURES,
  SLOW_SPAN,
} from '../review/case.ts';
import type { History } from '../review/history.ts';
import { weightOf } from '../review/rhythm.ts';
import { Campaigns } from './campaigns.ts';
import { Counter, type EarlierBlocks } from './counter.ts';
import { noticeOn } from './notices.ts';
import { Refusals } from './refusals.ts';
import { Suspects } from './suspects.ts';
import { Throttle } from './throttle.ts';

/** A finding with its time. `times` is how many such requests it stands for. */
export type Heard = Evidence & Pick<Finding, 'forgeable' | 'observed'> & { times?: number };

/** What a judge asks of the hunter, or of the scan, that it works for. */
export interface Host {
  /** Oldest first. */
  loginsFrom(target: string, since: number): Evidence[];
  hasRead(target: string, since: number): boolean;
  earlierBlocks: EarlierBlocks;
  /** The widest block of the host's own that keeps the target from this service. */
  blockOn(target: string, service: string, at: number): Scope | undefined;
  noteReader(target: string, at: number): void;
  /** Evidence for the review. A login among it makes the target known, and ends its service blocks. */
  report(target: string, evidence: Heard): void;
  block(block: LocalBlock): void;
  notice(notice: Notice): void;
}

/** Web probes that a stranger may send before it is judged. */
const FEW_PROBES = 2;
const LEAST_SLOW_NAMES = 5;
const NOTEWORTHY = TRAIT.accepted | TRAIT.reader | TRAIT.refusal;

/** Whether a judge has any use for a finding. */
export function isHeard(finding: Pick<Finding, 'kind' | 'weight' | 'traits'>): boolean {
  return isTelling(finding) || (finding.traits & NOTEWORTHY) !== 0;
}

function describe(failures: readonly Evidence[], { service, kind, traits, at }: Evidence): string {
  const noun = `${service} ${kind === 'probe' ? 'probe' : 'failure'}`;
  // One line may stand for many attempts, and a flood may have pushed the earlier ones out of memory.
  if (failures.length < 2) return traits & TRAIT.damning ? `1 ${noun} that no visitor would send` : `repeated ${noun}s`;
  return `${failures.length} ${noun}s in ${formatDuration(Math.max(SECOND, at - (failures[0]?.at ?? at)))}`;
}

/** Decides for one host whether evidence calls for nothing, a notice, a service block, or a block of every port. */
export class Judge {
  readonly #config: Config;
  readonly #host: Host;
  readonly #counter: Counter;
  readonly #refusals: Refusals;
  readonly #suspects: Suspects;
  readonly #campaigns = new Campaigns((target, mark) => this.#blockMember(target, mark));
  readonly #throttle = new Throttle();
  readonly #noticed = new Throttle(1);
  /** The weight at which slow failures are judged. It follows `max_failures` up, or it would undercut it. */
  readonly #slowWeight: number;
  #recalling = false;
  #sweptAt = 0;

  /** `accounts` are those that have logged in before. */
  constructor(config: Config, host: Host, accounts: Iterable<string> = []) {
    const { max_failures, find_time } = config.hunter;
    this.#config = config;
    this.#host = host;
    this.#counter = new Counter(config, (target, since) => host.earlierBlocks(target, since));
    this.#refusals = new Refusals(max_failures, find_time);
    this.#suspects = new Suspects((target, at) => host.loginsFrom(target, at - LOGIN_SPAN));
    this.#slowWeight = Math.max(config.gatherer.fleet_max_failures, 2 * max_failures - 2);
    for (const account of accounts) this.#campaigns.noteAccount(account);
  }

  /** The caller leaves out allowed addresses. */
  take(target: string, evidence: Heard): void {
    const { at, traits, weight } = evidence;
    this.advance(at);
    if (traits & TRAIT.accepted) this.#refusals.accept(target, at, evidence.times ?? 1);
    if (weight === 0 && traits & TRAIT.reader) this.#host.noteReader(target, at);
    if (weight > 0 && traits & TRAIT.web && this.#host.hasRead(target, at - LOGIN_SPAN))
      evidence.traits |= TRAIT.reader;
    if (isTelling(evidence) && this.#throttle.admits(evidence, target, at)) this.#host.report(target, evidence);
    if (evidence.forgeable || evidence.observed) return;

    if (evidence.kind === 'success') this.logIn(target, evidence);
    else if (this.#isMereRefusal(evidence)) this.#weighRefusal(target, evidence);
    else if (weight > 0 && this.#host.blockOn(target, evidence.service, at) !== 'all')
      this.#weighFailure(target, evidence);
  }

  /** Counts what was reported before a restart, and decides nothing. */
  recall(target: string, evidence: Heard): void {
    if (!counts(evidence) || this.#isMereRefusal(evidence)) return;
    this.#recalling = true;
    if (evidence.kind === 'success') this.logIn(target, evidence);
    else if (evidence.weight === 0) this.#campaigns.forget(target);
    else this.#count(target, evidence);
    this.#recalling = false;
  }

  /** Also for a login on another host. */
  logIn(target: string, login: Evidence): void {
    this.#counter.count(login, target, login.at);
    this.#suspects.logIn(target, login);
    this.#noticed.forget(`${target} ${login.user}`);
    this.#campaigns.logIn(target, login);
  }

  /** Call as time passes. */
  advance(now: number): void {
    this.#campaigns.advance(now);
    if (now < this.#sweptAt + DAY) return;
    this.#sweptAt = now;
    this.#counter.sweep(now);
    this.#suspects.forgetQuietSince(now - Math.max(SLOW_SPAN, this.#config.gatherer.fleet_find_time));
  }

  /** The targets inside an address or a prefix start as fresh ones do. */
  forget(within: string): void {
    this.#counter.forgetWithin(within);
    for (const memory of [this.#suspects, this.#campaigns]) {
      const targets = isHostTarget(within) ? [within] : [...memory.targets()].filter((each) => isWithin(within, each));
      for (const target of targets) memory.forget(target);
    }
  }

  /** A refusal counts as a failure where the operator has said that the count alone decides. */
  #isMereRefusal({ traits, rule }: Evidence): boolean {
    return (traits & TRAIT.refusal) !== 0 && this.#config.hunter.lenient && !this.#counter.isSet(rule);
  }

  #weighRefusal(target: string, evidence: Evidence): void {
    const refused = this.#refusals.refuse(target, evidence);
    if (refused) this.#blockService(target, evidence, `${refused} ${evidence.service} refusals, with little accepted`);
  }

  /** Gives no history where the operator's threshold alone decides. */
  #count(target: string, evidence: Evidence): { reached?: LocalBlock; history?: History } {
    const reached = this.#counter.count(evidence, target, evidence.at);
    if (this.#counter.isSet(evidence.rule)) return { reached };
    const history = this.#suspects.fail(target, evidence);
    if (!history.hasLogins) this.#campaigns.fail(target, evidence);
    return { reached, history };
  }

  #weighFailure(target: string, latest: Evidence): void {
    const { reached, history } = this.#count(target, latest);
    if (reached && !(history && this.#config.hunter.lenient)) this.#blockAll(reached);
    else if (history && (reached || this.#isWorthJudging(history, latest)))
      this.#judge(target, history, latest, reached);
  }

  /** Below the threshold: a web probe, or failures that add up slowly. */
  #isWorthJudging(history: History, latest: Evidence): boolean {
    const { at, kind, traits } = latest;
    if (traits & TRAIT.damning) return true;
    if (history.size <= FEW_PROBES) return false;
    if (kind === 'probe' && traits & TRAIT.web) return true;
    const since = (span: number): Evidence[] => history.failures(at - span, Number.POSITIVE_INFINITY, MOST_FAILURES);
    if (weightOf(since(this.#config.gatherer.fleet_find_time)) >= this.#slowWeight) return true;
    const least = Math.max(LEAST_SLOW_NAMES, this.#config.hunter.max_failures);
    if (history.size < least || !addsUpSlowly(latest)) return false;
    const names = since(SLOW_SPAN).flatMap((each, index) => (addsUpSlowly(each) ? (each.user ?? index) : []));
    return new Set(names).size >= least;
  }

  #judge(target: string, history: History, latest: Evidence, reached: LocalBlock | undefined): void {
    const { evidence } = caseOf(history, latest.at);
    const failures = evidence.filter(({ kind }) => kind !== 'success');
    const known = isKnown(evidence);
    const isProbe = latest.kind === 'probe';
    // What a stranger is blocked for at once, a known address may send a few of.
    const isEarly = known && isProbe && !reached && failures.length <= FEW_PROBES;
    if (!isEarly && judgeBehaviour(evidence).hostile) {
      this.#blockAll(reached ?? this.#counter.blockFor(latest, target, describe(failures, latest)));
    } else if (!this.#config.hunter.lenient) {
      return;
    } else if (!known) {
      if (reached || latest.traits & TRAIT.damning) this.#blockService(target, latest, describe(failures, latest));
    } else if (latest.traits & TRAIT.inducible && this.#isInducedFlood(evidence, latest)) {
      this.#blockService(target, latest, describe(failures, latest));
    } else if (!isProbe) {
      const notice = noticeOn(target, evidence, latest);
      if (notice && this.#noticed.admits(latest, `${target} ${latest.user}`, latest.at)) this.#host.notice(notice);
    }
  }

  /** Many requests that would be an attack, if one could be sure that the visitor meant them. */
  #isInducedFlood(evidence: readonly Evidence[], { at }: Evidence): boolean {
    const { max_failures, find_time } = this.#config.hunter;
    const recent = evidence.filter((each) => each.traits & TRAIT.inducible && each.at > at - find_time);
    return recent.length >= 2 * max_failures && judgeGuesses(evidence).hostile;
  }

  #blockMember(target: string, mark: Evidence): void {
    if (this.#recalling || this.#host.blockOn(target, mark.service, mark.at) === 'all') return;
    if (this.#host.loginsFrom(target, mark.at - LOGIN_SPAN).length > 0) return;
    this.#host.report(target, mark);
    this.#blockAll(this.#counter.blockFor(mark, target, `part of a campaign of ${mark.service} guesses`));
  }

  #blockAll(block: LocalBlock): void {
    const { target, service, at } = block;
    if (this.#host.blockOn(target, service, at) !== 'all') this.#host.block(block);
    this.forget(target);
  }

  #blockService(target: string, { service, rule, traits, at }: Evidence, reason: string): void {
    if (this.#host.blockOn(target, service, at)) return;
    const scope = traits & TRAIT.portless ? 'all' : 'service';
    const until = at + this.#config.hunter.service_block_time;
    this.#host.block({ target, service, rule, reason: `${reason} (${rule})`, scope, at, until });
  }
}
