import type { Config } from '@bad-ips/core/config/schema';
import { targetOf } from '@bad-ips/core/net/address';
import { writeTransaction } from '@bad-ips/core/platform/database';
import type { Log } from '@bad-ips/core/platform/log';
import { type HunterEvent, MAX_LINE_LENGTH, MAX_USER_LENGTH } from '@bad-ips/core/protocol/batch';
import type { Change } from '@bad-ips/core/protocol/feed';
import type { Finding, LocalBlock, WebRequest } from '@bad-ips/core/protocol/finding';
import { formatDuration, MINUTE } from '@bad-ips/core/text/duration';
import { describeError } from '@bad-ips/core/text/user-error';
import { Counter } from '@bad-ips/scoring/counting/counter';
import { Throttle } from '@bad-ips/scoring/counting/throttle';
import { isTelling } from '@bad-ips/scoring/review/case';
import type { Detection, LineReader } from '../detection/detection.ts';
import type { SourceBatch, SourceSink } from '../sources/source.ts';
import type { HunterStore } from '../store/state.ts';
import type { DesiredSet } from './desired-set.ts';
import { readBatch } from './intake.ts';

/** While the disk is full, this many events wait in memory. Then reading stops, and the logs keep the rest. */
const MOST_UNSAVED = 50_000;
const MOST_RECOUNTED = 50_000;
const BUSY_SOURCE = 1000;
const SKEW = 10 * MINUTE;

export interface TrackerMetrics {
  countLines(lines: number, skipped: number): void;
  countFinding(service: string, kind: string): void;
  countBlock(service: string): void;
}

interface TrackerOptions {
  config: Config;
  log: Log;
  dryRun: boolean;
  state: HunterStore;
  desired: DesiredSet;
  detection: Detection;
  metrics: TrackerMetrics;
  /** Called for every access-log line whose address is not allowed. */
  visited(ip: string, request: WebRequest): void;
  /** The fleet must not act on what this hunter sees. */
  onlyObserves(): boolean;
  /** The outbox has grown; `urgent` if by a block. */
  saved(urgent: boolean): void;
  failed(error: unknown): void;
}

/** What is left of an event that must have no effect on the fleet. */
function asObserved(event: HunterEvent): HunterEvent | undefined {
  if (event.type === 'finding') return { ...event, observed: true };
  if (event.type === 'block') return { ...event, type: 'observed' };
  return event.type === 'traffic' ? undefined : event;
}

/** Takes log lines through findings and counts to blocks and the outbox. */
export class Tracker implements SourceSink {
  /** Why events cannot be saved, while they cannot. */
  failure: string | undefined;
  readonly readers = new Map<string, LineReader>();
  readonly #options: TrackerOptions;
  readonly #counter: Counter;
  /** Counts as if no rule were set to observe. Unset while none is. */
  readonly #observer: Counter | undefined;
  readonly #throttle = new Throttle();
  readonly #warned = new Set<string>();
  readonly #positions = new Map<string, string>();
  #events: HunterEvent[] = [];

  constructor(options: TrackerOptions) {
    const { config, state } = options;
    this.#options = options;
    this.#counter = new Counter(config, (target) => state.own.latest(target)?.count ?? 0);
    const observes = [...config.rule.values(), ...config.detector.values()].some(({ mode }) => mode === 'observe');
    this.#observer = observes ? new Counter(config, () => 0) : undefined;
    // A restart must not give an attacker a fresh count.
    for (const event of [...state.outbox.recent(Date.now() - config.hunter.find_time, MOST_RECOUNTED)]) {
      if (event.type === 'finding') {
        this.#counter.count(event, targetOf(event.ip), event.at);
        this.#observer?.count({ ...event, observed: false }, targetOf(event.ip), event.at);
      } else if ('target' in event) {
        if (event.type !== 'observed') this.#counter.forget(event.target);
        this.#observer?.forget(event.target);
      }
    }
  }

  savedPosition(source: string): string | undefined {
    return this.#positions.get(source) ?? this.#options.state.positions.get(source);
  }

  take(batch: SourceBatch): void {
    if (this.#events.length > MOST_UNSAVED) throw new Error(this.failure);
    const { config, detection, metrics } = this.#options;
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
    const skipped = readBatch(config, reader, batch, (finding, at) => this.#weigh(finding, reader, at));
    metrics.countLines(lines.length, skipped);
    this.#checkSource(source, reader, lines.length > 0 && !backlog);
    const pieces = reader.pieces.save();
    if (pieces !== savedPieces) this.#positions.set(piecesKey, pieces);
    this.#positions.set(source, position);
    this.save();
  }

  /** Call with the changes of a feed message once they are stored, and the own blocks that they lifted. */
  follow(changes: readonly Change[], lifted: readonly string[]): void {
    this.#options.desired.follow(changes, lifted);
    for (const change of changes) {
      // After an operator's unblock, a target starts as a fresh one does.
      if (change.op === 'put' && change.entry.kind === 'lift') this.#counter.forgetWithin(change.entry.key);
    }
  }

  closed(source: string): void {
    this.readers.delete(source);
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
        for (const event of events) {
          const sent = onlyObserves ? asObserved(event) : event;
          if (sent) state.outbox.add(sent);
          if (event.type === 'block' && desired.unsaved.has(event.target)) state.own.add(event);
          if (event.type === 'observed') state.own.observe(event);
        }
        for (const [source, position] of this.#positions) state.positions.save(source, position);
      });
    } catch (error) {
      this.failure = `cannot save to the hunter's database: ${describeError(error)}`;
      failed(error);
      return;
    }
    if (events.length > 0) saved(desired.unsaved.size > 0);
    this.failure = undefined;
    this.#events = [];
    this.#positions.clear();
    desired.unsaved.clear();
  }

  #weigh(finding: Finding, reader: LineReader, at: number): void {
    const { desired, visited, metrics } = this.#options;
    const { request, ...facts } = finding;
    const { ip, kind, service, weight, user } = facts;
    metrics.countFinding(service, kind);
    if (desired.allowList.why(ip)) return;
    if (request) visited(ip, request);
    if (!isTelling(finding)) return;

    const target = targetOf(ip);
    if (this.#throttle.admits(finding, target, at)) {
      this.#events.push({
        type: 'finding',
        at,
        ...facts,
        user: user?.slice(0, MAX_USER_LENGTH),
        line: reader.line().slice(0, MAX_LINE_LENGTH),
      });
    }
    if (weight > 0 && desired.ownUntil(target) > at) return;
    const block = this.#counter.count(finding, target, at);
    if (block) this.#block(block);
    const observed = this.#observer?.count({ ...finding, observed: false }, target, at);
    if (observed && !block) this.#observe(observed);
  }

  #observe(block: LocalBlock): void {
    const { target, service, at, until, reason } = block;
    const isKnown = (event: HunterEvent): boolean => event.type === 'observed' && event.target === target;
    if (this.#options.state.own.isObserved(target, at) || this.#events.some(isKnown)) return;
    this.#events.push({ type: 'observed', ...block });
    const message = `would have blocked ${target} for ${formatDuration(until - at)}, but mode = observe: ${reason}`;
    this.#options.log.info({ target, service }, message);
  }

  #block(block: LocalBlock): void {
    const { state, desired, metrics, log } = this.#options;
    const { target, until, at, reason, service } = block;
    // Lines from before an operator's unblock can still be waiting in the log.
    if (at + state.mirror.clockOffset <= state.mirror.entries.liftedAt(target)) return;
    this.#events.push({ type: 'block', ...block });
    desired.unsaved.set(target, until);
    desired.refresh(target);
    metrics.countBlock(service);
    const verb = this.#options.dryRun ? 'dry run: would have blocked' : 'blocked';
    log.info({ target, service }, `${verb} ${target} for ${formatDuration(until - at)}: ${reason}`);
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
