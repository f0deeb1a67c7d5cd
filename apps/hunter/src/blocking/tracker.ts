import type { Config } from '@bad-ips/core/config/schema';
import { targetOf } from '@bad-ips/core/net/address';
import { readTransaction, writeTransaction } from '@bad-ips/core/platform/database';
import type { Log } from '@bad-ips/core/platform/log';
import { CAMPAIGN_LINE, type HunterEvent, MAX_LINE_LENGTH } from '@bad-ips/core/protocol/batch';
import type { Change } from '@bad-ips/core/protocol/feed';
import type { Evidence, Finding, FindingKind, LocalBlock, Scope, WebRequest } from '@bad-ips/core/protocol/finding';
import { TRAIT } from '@bad-ips/core/protocol/traits';
import { formatLasting, MINUTE } from '@bad-ips/core/text/duration';
import { describeError } from '@bad-ips/core/text/user-error';
import { CAMPAIGN_SPAN } from '@bad-ips/scoring/counting/campaigns';
import { type Heard, type Host, isHeard, Judge } from '@bad-ips/scoring/counting/judge';
import { nameOf } from '@bad-ips/scoring/review/accounts';
import { isLogin, loginsOf } from '@bad-ips/scoring/review/known';
import type { Detection, LineReader } from '../detection/detection.ts';
import type { SourceBatch, SourceSink } from '../sources/source.ts';
import type { HunterStore } from '../store/state.ts';
import { Acquaintances } from './acquaintances.ts';
import type { DesiredSet } from './desired-set.ts';
import { readBatch } from './intake.ts';

/** While the disk is full, this many events wait in memory. Then reading stops, and the logs keep the rest. */
const MOST_UNSAVED = 50_000;
/** While a source catches up, its batches share a transaction for this many milliseconds. Their blocks hold at once. */
const LONGEST_UNSAVED = 50;
const MOST_RECOUNTED = 50_000;
const BUSY_SOURCE = 1000;
const SKEW = 10 * MINUTE;

export interface TrackerMetrics {
  countLines(lines: number, skipped: number): void;
  countCutOff(count: number): void;
  countFinding(service: string, kind: FindingKind): void;
  countBlock(service: string): void;
}

interface TrackerOptions {
  config: Config;
  log: Log;
  dryRun: boolean;
  /** Neither a review nor an alert reads its events. */
  alone: boolean;
  state: HunterStore;
  desired: DesiredSet;
  detection: Detection;
  metrics: TrackerMetrics;
  /** Called for every access-log line whose address is not allowed. */
  visited(ip: string, request: WebRequest, at: number): void;
  /** The fleet must not act on what this hunter sees. */
  onlyObserves(): boolean;
  /** Called for each event, inside the transaction that saves it. */
  saving?(event: HunterEvent): void;
  /** The outbox has grown; `urgent` if by a block. */
  saved(urgent: boolean): void;
  failed(error: unknown): void;
}

/** What is left of an event that must have no effect on the fleet. */
function asObserved(event: HunterEvent): HunterEvent | undefined {
  if (event.type === 'finding') return { ...event, observed: true };
  if (event.type === 'block') return { ...event, type: 'observed' };
  return event.type === 'traffic' || event.type === 'siege' ? undefined : event;
}

/** Takes log lines through findings and counts to blocks and the outbox. */
export class Tracker implements SourceSink {
  /** Why events cannot be saved, while they cannot. */
  failure: string | undefined;
  readonly readers = new Map<string, LineReader>();
  readonly #options: TrackerOptions;
  readonly #known: Acquaintances;
  #judge!: Judge;
  /** Judges as if no rule were set to observe. Unset while none is. */
  #observer: Judge | undefined;
  readonly #warned = new Set<string>();
  readonly #positions = new Map<string, string>();
  /** The own blocks on the targets of one batch. A query for each line would take longer than reading it. */
  readonly #standings = new Map<string, { until: number; services: string[] }>();
  #events: HunterEvent[] = [];
  #savedAt = 0;
  /** The line of the finding that is being judged. */
  #line = '';
  /** The outbox has been searched for operators' unblocks up to this event. */
  #ordersSeen: number;

  constructor(options: TrackerOptions) {
    this.#options = options;
    this.#known = new Acquaintances(options.state);
    this.#ordersSeen = options.state.outbox.lastSeq();
    this.#startJudging();
  }

  /** Call when the config's rules have changed. Counts carry over as they do at a restart. */
  reconfigure(detection: Detection): void {
    this.save();
    this.#options.detection = detection;
    this.readers.clear();
    this.#startJudging();
  }

  #startJudging(): void {
    const { config, state } = this.#options;
    const known = this.#known;
    const host: Host = {
      loginsFrom: (target, since) => known.loginsFrom(target, since),
      hasRead: (target, since) => known.hasRead(target, since),
      earlierBlocks: (target, since) => state.own.count(target, since),
      blockOn: (target, service, at) => this.#blockOn(target, service, at),
      noteReader: (target, at) => known.noteReader(target, at),
      report: (target, evidence) => this.#report(target, evidence),
      block: (block) => this.#block(block),
      notice: (notice) => this.#events.push({ type: 'notice', ...notice }),
    };
    const accounts = state.known.accounts().map((user) => nameOf({ user }));
    this.#judge = new Judge(config, host, accounts);
    this.#observer = undefined;
    if ([...config.rule.values(), ...config.detector.values()].some(({ mode }) => mode === 'observe')) {
      const idle = { earlierBlocks: () => 0, report() {}, notice() {} };
      this.#observer = new Judge(config, { ...host, ...idle, block: (block) => this.#observe(block) }, accounts);
    }
    this.#recall();
  }

  /** A restart must not give an attacker a fresh count. */
  #recall(): void {
    const blockedUntil = new Map<string, number>();
    for (const event of [...this.#options.state.outbox.recent(Date.now() - CAMPAIGN_SPAN, MOST_RECOUNTED)]) {
      if (event.type === 'finding') {
        const target = targetOf(event.ip);
        if (event.weight > 0 && event.at < (blockedUntil.get(target) ?? 0)) continue;
        const { line: _, ...evidence } = { ...event, hunter: '', traits: event.traits ?? 0 };
        this.#judge.recall(target, evidence);
        this.#observer?.recall(target, { ...evidence, observed: false });
      } else if (event.type === 'observed') this.#observer?.forget(event.target);
      else if (event.type === 'unblock' || (event.type === 'block' && event.scope !== 'service')) {
        this.#forget(event.target);
        blockedUntil.set(event.target, event.type === 'block' ? event.until : 0);
      }
    }
  }

  #forget(target: string): void {
    this.#judge.forget(target);
    this.#observer?.forget(target);
  }

  /** Call after an operator's order on this host: what it has unblocked starts as a fresh target does. */
  followOrders(): void {
    const { outbox } = this.#options.state;
    const last = outbox.lastSeq();
    for (const target of outbox.unblockedAfter(this.#ordersSeen)) this.#forget(target);
    this.#ordersSeen = last;
  }

  /** Call every few seconds. */
  advance(): void {
    this.#standings.clear();
    this.#judge.advance(Date.now());
    this.save();
  }

  savedPosition(source: string): string | undefined {
    return this.#positions.get(source) ?? this.#options.state.positions.get(source);
  }

  take(batch: SourceBatch): void {
    if (this.#events.length > MOST_UNSAVED) throw new Error(this.failure);
    const { config, detection, metrics, state } = this.#options;
    const { source, lines, backlog, position } = batch;
    // Which lines of a container are unfinished is saved beside the position, or a restart would read a tail as a line.
    const piecesKey = `pieces of ${source}`;
    const savedPieces = this.savedPosition(piecesKey);
    const reader = this.readers.get(source) ?? detection.reader(source);
    if (!this.readers.has(source)) {
      if (savedPieces) reader.pieces.restore(savedPieces);
      else if (this.savedPosition(source)) reader.pieces.missed();
    }
    this.readers.set(source, reader);
    this.#standings.clear();
    const cutOffBefore = reader.cutOff.count;
    const skipped = readTransaction(state.db, () =>
      readBatch(config, reader, batch, (finding, at, line) => this.#weigh(finding, at, line)),
    );
    metrics.countLines(lines.length, skipped);
    metrics.countCutOff(reader.cutOff.count - cutOffBefore);
    for (const message of reader.cutOff.messages) this.#warnOnce(message);
    this.#checkSource(source, reader, lines.length > 0 && !backlog);
    const pieces = reader.pieces.save();
    if (pieces !== savedPieces) this.#positions.set(piecesKey, pieces);
    this.#positions.set(source, position);
    if (!batch.more || performance.now() - this.#savedAt > LONGEST_UNSAVED) this.save();
  }

  /** Call with the changes of a feed message once they are stored, and the own blocks that they lifted. */
  follow(changes: readonly Change[], lifted: readonly string[]): void {
    this.#options.desired.follow(changes, lifted);
    for (const change of changes) {
      const entry = change.op === 'put' ? change.entry : undefined;
      // After an operator's unblock, a target starts as a fresh one does.
      if (entry?.kind === 'lift') this.#forget(entry.key);
      if (entry?.kind !== 'known') continue;
      for (const login of loginsOf(entry.key, entry.accounts, 0)) this.meet(entry.key, login);
    }
  }

  /** Call for a login on another host or in an old log, once it is stored. */
  meet(target: string, login: Evidence): void {
    this.#judge.logIn(target, login);
    this.#observer?.logIn(target, login);
  }

  closed(source: string): void {
    this.readers.delete(source);
    // Containers come and go under new paths.
    for (const message of this.#warned) if (message.includes(` ${source} `)) this.#warned.delete(message);
  }

  report(event: HunterEvent): void {
    this.#events.push(event);
    this.save();
  }

  /** Events, blocks and positions go in one transaction, so that a crash neither loses nor repeats a line. */
  save(): void {
    const { state, desired, saved, failed } = this.#options;
    const events = this.#events;
    if (events.length === 0 && this.#positions.size === 0) return;
    try {
      writeTransaction(state.db, () => {
        const onlyObserves = events.length > 0 && this.#options.onlyObserves();
        state.outbox.addAll(onlyObserves ? events.flatMap((event) => asObserved(event) ?? []) : events);
        for (const event of events) {
          this.#options.saving?.(event);
          if (event.type === 'block' && event.scope === 'all' && desired.unsaved.has(event.target))
            state.own.add(event);
          if (event.type === 'observed') state.own.observe(event);
          if (event.type === 'notice') state.notices.add(event);
          if (event.type === 'finding' && isLogin(event)) state.notices.end(targetOf(event.ip), event);
        }
        this.#known.save();
        state.serviceBlocks.save();
        for (const [source, position] of this.#positions) state.positions.save(source, position);
      });
    } catch (error) {
      this.failure = `cannot save to the hunter's database: ${describeError(error)}`;
      failed(error);
      return;
    }
    if (events.length > 0) saved(events.some(({ type }) => type === 'block'));
    this.#known.saved();
    state.serviceBlocks.saved();
    this.failure = undefined;
    this.#savedAt = performance.now();
    this.#events = [];
    this.#positions.clear();
    desired.unsaved.clear();
  }

  #weigh(finding: Finding, at: number, line: string): void {
    const { desired, visited, metrics } = this.#options;
    const { ip, kind, service, rule, weight, traits, user, unknownUser, forgeable, observed, request } = finding;
    metrics.countFinding(service, kind);
    if (desired.allowList.why(ip) || desired.subscribed.exempts(finding)) return;
    if (request) visited(ip, request, at);
    if (!isHeard(finding)) return;
    const evidence: Heard = {
      hunter: '',
      at,
      ip,
      kind,
      service,
      rule,
      weight,
      traits,
      user,
      unknownUser,
      forgeable,
      observed,
    };
    const target = targetOf(ip);
    this.#line = line;
    this.#judge.take(target, evidence);
    this.#observer?.take(target, { ...evidence, observed: false });
  }

  #blockOn(target: string, service: string, at: number): Scope | undefined {
    const { desired, state } = this.#options;
    const standing = this.#standings.get(target) ?? {
      until: desired.ownUntil(target),
      services: state.serviceBlocks.on(target).map((block) => block.service),
    };
    this.#standings.set(target, standing);
    if (standing.until > at) return 'all';
    return standing.services.includes(service) ? 'service' : undefined;
  }

  #report(target: string, evidence: Heard): void {
    const { at, kind, service, traits } = evidence;
    // What a blocked address goes on to do is most of a flood, and only reviews and alerts have a use for it.
    if (this.#options.alone && kind !== 'success' && this.#blockOn(target, service, at) === 'all') return;
    const line = traits & TRAIT.campaign ? CAMPAIGN_LINE : this.#line.slice(0, MAX_LINE_LENGTH);
    const { hunter: _, ...facts } = evidence;
    this.#events.push({ type: 'finding', ...facts, line });
    if (!isLogin(evidence)) return;
    this.#known.noteLogin(target, evidence);
    this.#standings.delete(target);
    this.#options.desired.liftServiceBlocks(target, evidence.at);
  }

  #observe(block: LocalBlock): void {
    const { target, service, scope, at, until, reason } = block;
    const covers = (other: Scope | undefined): boolean => other === 'all' || other === scope;
    const isUnsaved = (event: HunterEvent): boolean =>
      event.type === 'observed' && event.target === target && covers(event.scope);
    const observed = this.#options.state.own.observedScope(target, at);
    if (covers(this.#blockOn(target, service, at)) || covers(observed) || this.#events.some(isUnsaved)) return;
    this.#events.push({ type: 'observed', ...block });
    const message = `would have blocked ${target} ${formatLasting(until - at)}, but mode = observe: ${reason}`;
    this.#options.log.info({ target, service }, message);
  }

  #block(block: LocalBlock): void {
    const { state, desired, metrics, log } = this.#options;
    const { target, until, at, reason, service, scope } = block;
    // A campaign's member may have been allowed since its last try.
    if (desired.allowList.why(target)) return;
    // Lines from before an operator's unblock can still be waiting in the log.
    if (at + state.mirror.clockOffset <= state.mirror.entries.liftedAt(target)) return;
    this.#events.push({ type: 'block', ...block });
    this.#standings.delete(target);
    if (scope === 'service') desired.addServiceBlock(block);
    else {
      desired.unsaved.set(target, until);
      desired.refresh(target);
    }
    metrics.countBlock(service);
    const verb = this.#options.dryRun ? 'dry run: would have blocked' : 'blocked';
    const ports = scope === 'service' ? ` at ${service} only,` : '';
    // After the firewall's write, which is queued by now: whoever reads the log may take the processor.
    queueMicrotask(() =>
      log.info({ target, service, scope }, `${verb} ${target}${ports} ${formatLasting(until - at)}: ${reason}`),
    );
  }

  #checkSource(source: string, reader: LineReader, live: boolean): void {
    if (reader.lines >= BUSY_SOURCE && reader.recognised === 0) {
      this.#warnOnce(
        `none of the first ${BUSY_SOURCE} lines of ${source} was recognised; try \`bad_ips explain\` on one`,
      );
    }
    const time = live ? reader.time() : undefined;
    if (time !== undefined && Math.abs(time - Date.now()) > SKEW) {
      this.#warnOnce(`the times in ${source} are off from this host's clock; its lines are timed by their arrival`);
    }
  }

  #warnOnce(message: string): void {
    if (!this.#warned.has(message)) this.#options.log.warn(message);
    this.#warned.add(message);
  }
}
