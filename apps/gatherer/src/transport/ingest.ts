import type { RedisAddress } from '@bad-ips/core/net/endpoint';
import { connectRedis } from '@bad-ips/core/platform/redis';
import { every, type Service } from '@bad-ips/core/platform/service';
import type { Reply } from '@bad-ips/core/protocol/batch';
import { EVIDENCE_QUEUE, QUEUE_PREFIX } from '@bad-ips/core/protocol/channels';
import { type Pace, paceOf } from '@bad-ips/core/protocol/pace';
import { seal } from '@bad-ips/core/protocol/signing';
import { SECOND } from '@bad-ips/core/text/duration';
import { describeError } from '@bad-ips/core/text/user-error';
import { Queue, Worker } from 'bullmq';
import type { Redis } from 'ioredis';
import type { BatchParts } from '../ingest/batches.ts';
import { openBatch, type Receipt, takeBatch } from '../ingest/batches.ts';
import type { CheckedBatch } from '../ingest/schema.ts';
import { describeStoreError } from '../store/open.ts';
import type { State } from '../store/state.ts';
import type { PipelineMetrics } from './metrics.ts';
import type { Publisher } from './publisher.ts';
import type { SnapshotParts } from './snapshots.ts';
import { Snapshots } from './snapshots.ts';

/** Jobs that arrive together share one commit, up to this many events, so that the feed is never held up for long. */
const EVENTS_PER_COMMIT = 2000;

interface Waiting {
  batch: CheckedBatch;
  resolve(receipt: Receipt | undefined): void;
}

interface IngestOptions {
  address: RedisAddress;
  /** The publisher's connection, so that a reply never overtakes its snapshot. */
  redis: Redis;
  publisher: Publisher;
  metrics: PipelineMetrics;
}

type IngestParts = Pick<State, 'signingKey'> & BatchParts & SnapshotParts;

/** Takes batches from the queue and answers them. A batch that gets no answer is simply sent again by its hunter. */
export class Ingest implements Service {
  /** Why batches cannot be stored, while they cannot. */
  failure: string | undefined;
  queueDepth = 0;
  readonly #parts: IngestParts;
  readonly #options: IngestOptions;
  readonly #snapshots: Snapshots;
  readonly #connection: Redis;
  readonly #queue: Queue;
  readonly #worker: Worker;
  readonly #upkeep: Service;
  #waiting: Waiting[] = [];
  #committing = false;
  #stopped = false;
  #pace: Pace;

  constructor(parts: IngestParts, options: IngestOptions) {
    const { address, redis } = options;
    this.#parts = parts;
    this.#options = options;
    this.#pace = paceOf(parts.members.countHunters());
    this.#snapshots = new Snapshots(parts, redis);
    this.#connection = connectRedis(address, { socketTimeout: 10 * SECOND });
    const shared = { connection: this.#connection, prefix: QUEUE_PREFIX, skipVersionCheck: true };
    this.#queue = new Queue(EVIDENCE_QUEUE, { ...shared, skipMetasUpdate: true }).on('error', () => {});
    this.#worker = new Worker(EVIDENCE_QUEUE, ({ data }) => this.#handle(data), {
      ...shared,
      concurrency: 100,
      drainDelay: 2,
      // A job that a killed gatherer held must come back soon. Doing one twice is harmless.
      lockDuration: 4 * SECOND,
      stalledInterval: 2 * SECOND,
      runRetryDelay: 500,
      removeOnComplete: { count: 0 },
      removeOnFail: { count: 0 },
    }).on('error', (error) => parts.log.debug(`evidence queue: ${describeError(error)}`));
    const tend = (): Promise<void> => this.#tendQueue();
    redis.on('ready', () => void tend().catch(() => {}));
    this.#upkeep = every(2 * SECOND, 'tending the evidence queue', parts.log, tend);
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    await this.#upkeep.stop();
    this.#waiting = [];
    await this.#worker.close(true);
    this.#connection.disconnect();
  }

  /** Hunters may not write the queue's settings, so they are put back here after Redis lost them. */
  async #tendQueue(): Promise<void> {
    const { redis } = this.#options;
    this.#pace = paceOf(this.#parts.members.countHunters());
    if (redis.status !== 'ready') return;
    this.queueDepth = await redis.llen(this.#queue.toKey('wait'));
    await redis.hset(this.#queue.toKey('meta'), 'opts.maxLenEvents', 100);
  }

  async #handle(job: unknown): Promise<void> {
    const parts = this.#parts;
    const { publisher, metrics } = this.#options;
    // A job that was already fetched may come after the database has closed. Its hunter sends it again.
    const batch = this.#stopped ? undefined : this.#open(job);
    if (!batch) return;
    const receipt = await new Promise<Receipt | undefined>((resolve) => {
      this.#waiting.push({ batch, resolve });
      if (!this.#committing) this.#commit();
    });
    if (!receipt) return;
    const { newEvents, ...acknowledgement } = receipt;
    metrics.countBatch(newEvents, batch.status.propagationTime);

    const snapshot = batch.wantsSnapshot ? await this.#snapshots.offer(batch.applied, receipt.diverged) : undefined;
    await publisher.flush();
    const reply: Reply = {
      ...acknowledgement,
      nonce: batch.nonce,
      now: parts.now(),
      head: publisher.head,
      snapshot,
      pushes: publisher.pushes,
      pace: this.#pace,
    };
    await publisher.reply(batch.hunter, seal(parts.signingKey, 'reply', reply), batch.takesPushes);
  }

  #open(job: unknown): CheckedBatch | undefined {
    try {
      return openBatch(this.#parts, job);
    } catch (error) {
      this.#fail(error);
      return undefined;
    }
  }

  #fail(error: unknown): void {
    const failure = `cannot store evidence: ${describeStoreError(error)}`;
    if (failure !== this.failure) this.#parts.log.error(failure);
    this.failure = failure;
  }

  /** A job that finds the gatherer idle is stored at once. Those that come in the same turn wait for the next. */
  #commit(): void {
    this.#committing = this.#waiting.length > 0;
    if (!this.#committing) return;
    setImmediate(() => this.#commit());
    let events = 0;
    const end = this.#waiting.findIndex(({ batch }) => {
      events += batch.events.length;
      return events >= EVENTS_PER_COMMIT;
    });
    this.#store(this.#waiting.splice(0, end < 0 ? this.#waiting.length : end + 1));
  }

  #store(group: Waiting[]): void {
    const parts = this.#parts;
    try {
      const receipts = parts.feed.transact(() => group.map(({ batch }) => takeBatch(parts, batch)));
      for (const [index, { resolve }] of group.entries()) resolve(receipts[index]);
      this.failure = undefined;
    } catch (error) {
      if (group.length > 1) {
        // One hunter's batch must not hold up the others'.
        for (const one of group) this.#store([one]);
        return;
      }
      this.#fail(error);
      group[0]?.resolve(undefined);
    }
  }
}
