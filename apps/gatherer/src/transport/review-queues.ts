import type { RedisAddress } from '@bad-ips/core/net/endpoint';
import { connectRedis } from '@bad-ips/core/platform/redis';
import type { Service } from '@bad-ips/core/platform/service';
import { QUEUE_PREFIX, REVIEW_QUEUE } from '@bad-ips/core/protocol/channels';
import { SECOND } from '@bad-ips/core/text/duration';
import { Queue, Worker } from 'bullmq';

export const JOBS = `${REVIEW_QUEUE}-jobs`;
export const RESULTS = `${REVIEW_QUEUE}-results`;

export interface Queues extends Service {
  /** Adds to the other queue, unless it has had this id lately. */
  send(id: string, data: unknown): Promise<unknown>;
}

interface Ends {
  from: string;
  to: string;
  concurrency: number;
  handle(data: unknown): Promise<void>;
}

const ignore = (): void => {};

/** Takes from one of the two queues, and adds to the other. The owner reports the state of Redis. */
export function openQueues(address: RedisAddress, { from, to, concurrency, handle }: Ends): Queues {
  const connection = connectRedis(address).on('error', ignore);
  const shared = { connection, prefix: QUEUE_PREFIX, skipVersionCheck: true };
  const queue = new Queue(to, { ...shared, streams: { events: { maxLen: 100 } } }).on('error', ignore);
  // What a killed process held comes back within seconds.
  const timing = { lockDuration: 6 * SECOND, stalledInterval: 3 * SECOND };
  const worker = new Worker(from, ({ data }) => handle(data), { ...shared, ...timing, concurrency }).on(
    'error',
    ignore,
  );
  return {
    send: (jobId, data) => queue.add(to, data, { jobId, removeOnComplete: { count: 200 }, removeOnFail: true }),
    async stop() {
      // Closing waits for Redis, which may be gone.
      let timer: NodeJS.Timeout | undefined;
      const patience = new Promise((resolve) => {
        timer = setTimeout(resolve, SECOND);
      });
      await Promise.race([Promise.allSettled([worker.close(true), queue.close()]), patience]);
      clearTimeout(timer);
      connection.disconnect();
    },
  };
}
