import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { writeTransaction } from '@bad-ips/core/platform/database';
import type { Log } from '@bad-ips/core/platform/log';
import { every, type Service } from '@bad-ips/core/platform/service';
import type { Evidence } from '@bad-ips/core/protocol/finding';
import { MINUTE, SECOND } from '@bad-ips/core/text/duration';
import { describeError } from '@bad-ips/core/text/user-error';
import { LOGIN_SPAN } from '@bad-ips/scoring/review/case';
import type { Detection } from '../detection/detection.ts';
import type { Sources } from '../sources/follow.ts';
import type { PastPart } from '../sources/source.ts';
import type { HunterStore } from '../store/state.ts';
import { Harvest } from './harvest.ts';
import { readPast } from './read-past.ts';

/** New lines wait at most this long for the old ones, so that a user's first typos find the address known. */
const HEAD_START = 3 * SECOND;
/** For all the logs that are found at one time. */
const MOST_BYTES = 2 * 1024 ** 3;
const LONGEST = 5 * MINUTE;
/** Rows for each transaction, so that new lines never wait long. */
const STEP = 500;
const SAVE_INTERVAL = 200;
const SURVEY_INTERVAL = 5 * SECOND;

interface LearnerOptions {
  log: Log;
  state: Pick<HunterStore, 'db' | 'known' | 'learned' | 'outbox'>;
  /** Held, until the learner releases them. */
  sources: Pick<Sources, 'past' | 'release'>;
  /** Old lines must not disturb the sessions of the live detection. */
  newDetection(): Detection;
  isAllowed(ip: string): boolean;
  /** The key of the gatherer that is to be told, or '' if none is. */
  fleet(): string;
  met(target: string, login: Evidence): void;
}

/**
 * Reads the past of each log once, for the addresses that are known. A log counts as read only when the fleet's
 * events are in the outbox, and reading it again changes nothing, so an interruption loses nothing.
 */
export class Learner implements Service {
  /** Settles once new lines are being judged. */
  readonly released: Promise<void>;
  readonly #options: LearnerOptions;
  /** A log that could not be read waits for the next start. */
  readonly #failed = new Set<string>();
  readonly #timer: Service;
  #stopped = false;
  #endHeadStart = (): void => {};

  constructor(options: LearnerOptions) {
    const { log, sources } = options;
    this.#options = options;
    const timer = every(SURVEY_INTERVAL, 'learning from old logs', log, () =>
      this.#learn().finally(this.#endHeadStart),
    );
    this.#timer = timer;
    this.released = new Promise<void>((resolve) => {
      const limit = setTimeout(resolve, HEAD_START);
      this.#endHeadStart = () => {
        clearTimeout(limit);
        resolve();
      };
    }).then(() => {
      if (!this.#stopped) sources.release();
    });
    timer.runNow();
  }

  stop(): void {
    this.#stopped = true;
    void this.#timer.stop();
    this.#endHeadStart();
  }

  async #learn(): Promise<void> {
    const { log, state, sources, newDetection } = this.#options;
    const fleet = this.#options.fleet();
    const since = Date.now() - LOGIN_SPAN;
    const parts = sources.past(since, (each) => !this.#failed.has(each) && !state.learned.has(each, fleet));
    if (parts.length === 0) return;
    // The small logs are those of logins, and must not wait for a large access log.
    const filled = parts.filter(({ size }) => size > 0).sort((a, b) => a.size - b.size);
    const harvest = new Harvest();
    if (filled.length > 0) await this.#read(filled, newDetection(), since, harvest);

    const logins = harvest.logins();
    for (let sent = 0; fleet && sent < logins.length && !this.#stopped; sent += STEP) {
      writeTransaction(state.db, () => {
        for (const login of logins.slice(sent, sent + STEP)) state.outbox.add(login);
      });
      await yieldToOthers();
    }
    if (this.#stopped) return;
    writeTransaction(state.db, () => {
      for (const each of new Set(parts.flatMap(({ logs }) => logs))) {
        if (!this.#failed.has(each)) state.learned.add(each, fleet);
      }
    });
    if (logins.length > 0) log.info(`learned ${logins.length} login(s) from the logs of the last 30 days`);
  }

  async #read(parts: readonly PastPart[], detection: Detection, since: number, harvest: Harvest): Promise<void> {
    const { log, state, isAllowed, met } = this.#options;
    const deadline = performance.now() + LONGEST;
    let bytes = 0;
    const isSpent = (): boolean => bytes >= MOST_BYTES || performance.now() > deadline;
    for (const part of parts) {
      const reader = detection.reader(part.source);
      const chunks = readPast(part, reader, (finding, at) => {
        if (at > since && Harvest.wants(finding) && !isAllowed(finding.ip)) harvest.add(finding, at, reader.line());
      });
      let savedAt = performance.now();
      for await (const length of this.#untilError(part, chunks)) {
        bytes += length;
        if (this.#stopped || isSpent()) break;
        if (harvest.unsaved >= STEP || performance.now() - savedAt > SAVE_INTERVAL) {
          harvest.save(state, met);
          savedAt = performance.now();
        }
        await yieldToOthers();
      }
      if (this.#stopped) return;
      harvest.save(state, met);
      if (isSpent()) return log.warn(`the old logs are too large to learn from in full; stopped in ${part.name}`);
    }
  }

  async *#untilError({ name, logs }: PastPart, chunks: AsyncIterable<number>): AsyncIterable<number> {
    try {
      yield* chunks;
    } catch (error) {
      this.#options.log.warn(`cannot learn from all of ${name}: ${describeError(error)}`);
      // Only the system's refusals may be over by the next start. A damaged archive stays so.
      if (error instanceof Error && 'syscall' in error) for (const each of logs) this.#failed.add(each);
    }
  }
}
