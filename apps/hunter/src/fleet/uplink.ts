import { type KeyObject, randomBytes } from 'node:crypto';
import type { Log } from '@bad-ips/core/platform/log';
import { retryDelay, type WatchedRedis, watchRedis } from '@bad-ips/core/platform/redis';
import { every, type Service } from '@bad-ips/core/platform/service';
import type { Batch, HunterEvent, HunterStatus, Reply } from '@bad-ips/core/protocol/batch';
import { EVIDENCE_QUEUE, jobIdOf, QUEUE_PREFIX } from '@bad-ips/core/protocol/channels';
import { faultsOf } from '@bad-ips/core/protocol/faults';
import type { FeedMessage } from '@bad-ips/core/protocol/feed';
import { bounded, FASTEST, type Pace } from '@bad-ips/core/protocol/pace';
import { seal, signingKey } from '@bad-ips/core/protocol/signing';
import type { Token } from '@bad-ips/core/protocol/token';
import { HOUR, SECOND } from '@bad-ips/core/text/duration';
import { Queue } from 'bullmq';
import type { HunterStore } from '../store/state.ts';
import { FeedReader } from './feed-reader.ts';

/** Findings wait this long for company. A block never waits. */
const LINGER = 200;
/** A slower reply says too little about the gatherer's clock. */
const TIMELY_REPLY = 5 * SECOND;
const CLOCK_TOLERANCE = SECOND;
const CONNECT_TIMEOUT = 4 * SECOND;
const SOCKET_TIMEOUT = 5 * SECOND;

/** In heartbeats, so that a large fleet also presses less on a gatherer that is slow to answer. */
const REPEAT_AFTER = 0.4;
const FIRST_PATIENCE = 1.2;
const SILENCE = 4;

interface UplinkOptions {
  token: Token;
  state: HunterStore;
  log: Log;
  status(): Omit<HunterStatus, 'outboxDepth' | 'clockOffset'>;
  /** A feed message is stored; `lifted` are the own blocks that it ended. */
  applied(message: FeedMessage, lifted: string[]): void;
  /** Any entry or end time may have changed. */
  replaced(): void;
  forged(): void;
  failed(error: unknown): void;
}

interface UnderWay {
  nonce: string;
  message: string;
  /** On the monotonic clock, as all times in this file are unless they are sent. */
  since: number;
}

function onGathererClock(event: HunterEvent, offset: number): HunterEvent {
  const shifted = <Each extends { until?: number }>(each: Each): Each =>
    each.until === undefined ? each : { ...each, until: Math.max(0, each.until + offset) };
  const at = Math.max(0, event.at + offset);
  if (event.type === 'notice') return { ...event, at, since: Math.max(0, event.since + offset) };
  if (event.type === 'own-lists') {
    return { ...event, at, allowed: event.allowed.map(shifted), prefixes: event.prefixes.map(shifted) };
  }
  return { ...('until' in event ? shifted(event) : event), at };
}

function faultKinds(status: Parameters<typeof faultsOf>[0]): string {
  return faultsOf(status)
    .map(({ kind }) => kind)
    .join();
}

/**
 * The hunter's side of the fleet. One batch is under way at a time. The first is empty: its reply tells us the
 * gatherer's clock and which events it has, and every later one tells us whether the feed has reached us whole.
 */
export class Uplink implements Service {
  /** The gatherer's latest feed message, as of its last reply. */
  head = 0;
  readonly #options: UplinkOptions;
  readonly #key: KeyObject;
  readonly #link: WatchedRedis;
  readonly #reader: FeedReader;
  readonly #faultWatch: Service;
  #queue: Queue | undefined;
  #timer: NodeJS.Timeout | undefined;
  #dueAt = Number.POSITIVE_INFINITY;
  #underWay: UnderWay | undefined;
  #pace = FASTEST;
  #patience = FIRST_PATIENCE * FASTEST.heartbeat;
  #reportedFaults = '';
  #greeted = false;
  #diverged = false;
  #serial = 0;
  #lastReply = performance.now();
  /** No event beyond this has ever left this state folder. */
  #highestSent: number;
  #forgottenAt = 0;
  #stopped = false;

  constructor(options: UplinkOptions) {
    const { token, state, log } = options;
    this.#options = options;
    this.#key = signingKey(token.keys);
    this.#highestSent = state.outbox.lastSeq();
    this.#link = watchRedis(token.redis, log, {
      enableOfflineQueue: false,
      autoResubscribe: false,
      connectTimeout: CONNECT_TIMEOUT,
      socketTimeout: SOCKET_TIMEOUT,
      // Redis cannot shake hands with all of a large fleet at once, and one that keeps failing may be overrun.
      retryStrategy: (attempt) => retryDelay(attempt) + Math.random() * this.#pace.rejoin * (attempt > 2 ? 2 : 1),
    });
    this.#reader = new FeedReader(token, this.#link.redis, state.mirror, {
      connected: () => this.#connected(),
      applied: options.applied,
      forged: options.forged,
      failed: options.failed,
      gap: () => this.wake(true),
      replied: (reply) => this.#take(reply),
    });
    this.#faultWatch = every(FASTEST.heartbeat, 'looking for faults to report', log, () => this.#reportFaults());
  }

  /** Call when the outbox has grown. */
  wake(urgent: boolean): void {
    if (!this.#underWay) this.#sendWithin(urgent ? 0 : LINGER);
  }

  problem(): string | undefined {
    const silent = performance.now() - this.#lastReply > SILENCE * this.#pace.heartbeat;
    const why = 'the gatherer does not answer: it is stopped, or does not accept this token';
    return this.#link.problem() ?? (silent ? why : undefined);
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    clearTimeout(this.#timer);
    this.#reader.stop();
    await this.#faultWatch.stop();
    await this.#link.stop();
  }

  #connected(): void {
    this.#queue ??= new Queue(EVIDENCE_QUEUE, {
      connection: this.#link.redis,
      prefix: QUEUE_PREFIX,
      skipVersionCheck: true,
      skipMetasUpdate: true,
      defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
    }).on('error', () => {});
    this.#sendWithin(0);
  }

  /** A host that has lost its protection must not look well for the whole of a long heartbeat. */
  #reportFaults(): void {
    if (this.#pace.heartbeat === FASTEST.heartbeat) return;
    if (faultKinds(this.#options.status()) !== this.#reportedFaults) this.wake(false);
  }

  #sendWithin(delay: number): void {
    const dueAt = performance.now() + delay;
    if (this.#stopped || dueAt >= this.#dueAt) return;
    clearTimeout(this.#timer);
    this.#dueAt = dueAt;
    const send = (): void => {
      if (this.#stopped) return;
      this.#dueAt = Number.POSITIVE_INFINITY;
      this.#sendWithin(REPEAT_AFTER * this.#pace.heartbeat);
      this.#send().catch((error) => this.#stopped || this.#options.failed(error));
    };
    // Even the shortest timer takes a millisecond.
    if (delay === 0) setImmediate(send);
    else this.#timer = setTimeout(send, delay);
  }

  /** A repeat has the same job id, so that Redis does not fill up while the gatherer is away. */
  async #send(): Promise<void> {
    if (!this.#queue || this.#link.redis.status !== 'ready') return;
    if (this.#underWay) {
      this.#reader.receiver.rewind();
      if (performance.now() - this.#underWay.since > this.#patience) {
        // The job may be stuck in Redis under its id. Start over, ever more rarely.
        this.#patience = Math.min(2 * this.#patience, HOUR);
        this.#greeted = false;
        this.#underWay = undefined;
      }
    }
    this.#underWay ??= this.#nextBatch();
    const { name } = this.#options.token;
    const { nonce, message } = this.#underWay;
    await this.#queue.add('batch', { from: name, message }, { jobId: jobIdOf(name, nonce) });
  }

  #nextBatch(): UnderWay {
    const { token, state } = this.#options;
    const { outbox, mirror } = state;
    const status = this.#options.status();
    this.#reportedFaults = faultKinds(status);
    const events = this.#greeted ? outbox.waiting() : [];
    this.#highestSent = Math.max(this.#highestSent, events.at(-1)?.[0] ?? 0);
    const batch: Batch = {
      hunter: token.name,
      nonce: randomBytes(12).toString('base64url'),
      serial: ++this.#serial,
      outbox: outbox.id,
      after: outbox.stored,
      events: events.map(([seq, event]) => [seq, onGathererClock(event, mirror.clockOffset)]),
      applied: mirror.position,
      wantsSnapshot: this.#greeted && this.#isAdrift(),
      decisions: this.#greeted && this.#diverged ? mirror.keptDecisions() : [],
      status: { ...status, outboxDepth: outbox.depth() - events.length, clockOffset: mirror.clockOffset },
      takesPushes: this.#reader.receiver.takesPushes,
    };
    return { nonce: batch.nonce, message: seal(this.#key, 'batch', batch), since: performance.now() };
  }

  #isAdrift(): boolean {
    const { mirror } = this.#options.state;
    return this.#diverged || mirror.wantsSnapshot || mirror.position.seq < this.head;
  }

  async #take(reply: Reply): Promise<void> {
    const underWay = this.#underWay;
    if (reply.nonce !== underWay?.nonce) return;
    const { state, replaced } = this.#options;
    const { outbox, mirror } = state;
    const roundTrip = performance.now() - underWay.since;
    const wasGreeted = this.#greeted;
    if (roundTrip < TIMELY_REPLY) this.#setClock(reply.now, roundTrip);
    this.#greeted ||= roundTrip < TIMELY_REPLY;
    this.#serial = Math.max(this.#serial, reply.serial);
    this.#lastReply = performance.now();
    this.#setPace(bounded(reply.pace ?? FASTEST));
    this.#reader.receiver.expectPushes(reply.pushes ?? false);
    this.head = reply.head;
    this.#forgetEnded(reply.now);
    if (reply.stored > this.#highestSent) outbox.rename(this.#highestSent);
    else outbox.acknowledge(reply.stored);

    // A snapshot may go back only to leave a feed that the gatherer no longer has, after we handed in its decisions.
    const { snapshot } = reply;
    const least = mirror.position.seq + (mirror.wantsSnapshot ? 0 : 1);
    const wanted = snapshot && (snapshot.seq >= least || (this.#diverged && reply.diverged));
    const loaded = wanted && (await this.#reader.loadSnapshot(snapshot));
    if (this.#stopped) return;
    this.#diverged = reply.diverged && !loaded;
    if (loaded) replaced();

    this.#underWay = undefined;
    this.#dueAt = Number.POSITIVE_INFINITY;
    // If all who waited too long asked again at once, each would wait as long again.
    if (!this.#greeted) this.#sendWithin(Math.random() * this.#pace.rejoin);
    else if (!wasGreeted || loaded || outbox.depth() > 0) this.#sendWithin(0);
    // The jitter keeps a fleet that started together from beating together.
    else this.#sendWithin(this.#isAdrift() ? LINGER : this.#pace.heartbeat * (0.8 + 0.2 * Math.random()));
  }

  #setPace(pace: Pace): void {
    this.#pace = pace;
    this.#patience = FIRST_PATIENCE * pace.heartbeat;
    // Whoever gives up while Redis works through a returning fleet only joins the queue again.
    const { options } = this.#link.redis;
    options.connectTimeout = CONNECT_TIMEOUT + pace.rejoin;
    options.socketTimeout = SOCKET_TIMEOUT + pace.rejoin;
  }

  /** Only the gatherer's clock may end an entry for good, since the feed would never bring it back. */
  #forgetEnded(gathererNow: number): void {
    if (Math.abs(gathererNow - this.#forgottenAt) < HOUR) return;
    this.#forgottenAt = gathererNow;
    this.#options.state.mirror.entries.forgetEnded(gathererNow);
  }

  /** The gatherer read its clock at some point in the round trip, so only an offset outside that span is wrong. */
  #setClock(gathererNow: number, roundTrip: number): void {
    const { state, log, replaced } = this.#options;
    const offset = Math.round(gathererNow - Date.now() + roundTrip / 2);
    if (Math.abs(offset - state.mirror.clockOffset) < CLOCK_TOLERANCE + roundTrip / 2) return;
    state.mirror.setClockOffset(offset);
    log.warn(
      `this host's clock is ${Math.round(-offset / SECOND)} s from the gatherer's; block times are corrected for it`,
    );
    replaced();
  }
}
