import { connectRedis } from '@bad-ips/core/platform/redis';
import { every, type Service } from '@bad-ips/core/platform/service';
import { QUEUE_PREFIX } from '@bad-ips/core/protocol/channels';
import { MINUTE, SECOND } from '@bad-ips/core/text/duration';
import { Queue, Worker } from 'bullmq';
import { Counter } from 'prom-client';
import type { Runtime } from '../runtime.ts';
import { noteRights } from '../reports/mail/record.ts';
import { ReportThread } from '../reports/thread.ts';

const QUEUE = 'reports';

/** BullMQ only says when to look. What is due is in SQLite, so a wiped or forged queue repeats nothing. */
export async function startReports({ gatherer, redis, metrics }: Runtime): Promise<Service> {
  const { config, log } = gatherer;
  const failed = new Counter({
    name: 'bad_ips_report_failures_total',
    help: 'Scheduled reports and mails that failed.',
    registers: [metrics],
  });
  if (!config.reporting.enabled) return { stop() {} };

  noteRights(gatherer.db, config.reporting);
  const thread = new ReportThread(config);
  const connection = connectRedis(redis);
  const options = { connection, prefix: QUEUE_PREFIX };
  const queue = new Queue(QUEUE, options).on('error', () => {});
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
