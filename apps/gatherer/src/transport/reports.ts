import type { RedisAddress } from '@bad-ips/core/net/endpoint';
import { connectRedis } from '@bad-ips/core/platform/redis';
import { every, type Service } from '@bad-ips/core/platform/service';
import { QUEUE_PREFIX } from '@bad-ips/core/protocol/channels';
import { MINUTE, SECOND } from '@bad-ips/core/text/duration';
import { Queue, Worker } from 'bullmq';
import { Counter, type Registry } from 'prom-client';
import { noteRights } from '../reports/mail/record.ts';
import type { ReportThread } from '../reports/thread.ts';
import type { State } from '../store/state.ts';

const QUEUE = 'reports';

/** BullMQ only says when to look. What is due is in SQLite, so a wiped or forged queue repeats nothing. */
export async function startReports(
  { config, log, meta }: Pick<State, 'config' | 'log' | 'meta'>,
  redis: RedisAddress,
  registry: Registry,
  thread: ReportThread,
): Promise<Service> {
  const failed = new Counter({
    name: 'bad_ips_report_failures_total',
    help: 'Scheduled reports and mails that failed.',
    registers: [registry],
  });
  if (!config.reporting.enabled) return { stop() {} };

  noteRights(meta, config.reporting);
  const connection = connectRedis(redis);
  const options = { connection, prefix: QUEUE_PREFIX };
  const queue = new Queue(QUEUE, { ...options, streams: { events: { maxLen: 100 } } }).on('error', () => {});
  const look = async (): Promise<void> => {
    for (const failure of await thread.run('schedule', undefined)) {
      failed.inc();
      log.error(failure);
    }
  };
  const interval = Math.min(MINUTE, config.reporting.report_interval / 4);
  // The schedule stands still until a job that a stopped gatherer held comes back. Doing one twice is harmless.
  const patience = Math.max(SECOND, Math.ceil(interval / 2));
  const worker = new Worker(QUEUE, look, { ...options, lockDuration: patience, stalledInterval: patience });
  worker.on('error', () => {});
  const keeper = every(interval, 'scheduling reports', log, async () => {
    if (await queue.getJobScheduler('due')) return;
    const opts = { removeOnComplete: true, removeOnFail: true };
    await queue.upsertJobScheduler('due', { every: Math.ceil(interval) }, { opts });
  });
  keeper.runNow();
  return {
    async stop() {
      // Closing waits for Redis, which may be away; cutting the connection ends that wait.
      const closing = Promise.allSettled([keeper.stop(), worker.close(true), queue.close()]);
      connection.disconnect();
      await thread.stop();
      if (connection.status === 'ready') await closing;
    },
  };
}
