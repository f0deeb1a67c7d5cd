import { every, type Service, ServiceGroup } from '@bad-ips/core/platform/service';
import { seal, unseal, verifyingKey } from '@bad-ips/core/protocol/signing';
import { HOUR } from '@bad-ips/core/text/duration';
import { z } from 'zod';
import { activeMember, unsealFrom } from '../members/conditions.ts';
import type { Gatherer } from '../gatherer.ts';
import { OutsideClient } from '../outside/client.ts';
import type { Runtime } from '../runtime.ts';
import { refreshLists } from '../intel/lists/lists.ts';
import { acceptResult, dueJobs, pruneReviews, releaseHeld } from '../review/jobs/pending.ts';
import { JOBS, openQueues, RESULTS } from './review-queues.ts';
import { startWorker } from './review-worker.ts';
import { registerMetrics } from '../review/metrics.ts';
import { answerSchema } from '../outside/source.ts';

const TICK = 250;

const envelopeSchema = z.object({ sender: z.string().optional(), message: z.string().max(2 ** 16) });
const resultSchema = z.object({ id: z.string(), target: z.string(), answers: z.record(z.string(), answerSchema) });

/** Undefined unless an enrolled worker or the gatherer itself signed it. */
function openResult(gatherer: Gatherer, data: unknown): z.infer<typeof resultSchema> | undefined {
  const { sender, message } = envelopeSchema.safeParse(data).data ?? {};
  if (sender === undefined)
    return resultSchema.safeParse(unseal(verifyingKey(gatherer.keys.publicKey), 'result', message)).data;
  const member = activeMember(gatherer, sender);
  return member?.role === 'worker'
    ? resultSchema.safeParse(unsealFrom(gatherer, member, 'result', message)).data
    : undefined;
}

/** Keeps the lists fresh, hands outside reviews to workers, and applies their results. */
export async function startReview(runtime: Runtime): Promise<Service> {
  const { gatherer, redis } = runtime;
  const { config, log, reviewer } = gatherer;
  const group = new ServiceGroup();
  const countAnswers = registerMetrics(runtime);
  const client = group.add(new OutsideClient(config));
  const upkeep = async (): Promise<void> => {
    pruneReviews(gatherer);
    await refreshLists(config, client, log);
  };
  group.add(every(HOUR, 'refreshing the lists of bad ASes', log, upkeep)).runNow();
  // Apart from the queue, so that a verdict never waits for Redis.
  group.add(every(TICK, 'releasing verdicts', log, () => releaseHeld(gatherer)));
  if (reviewer.sources.length === 0) return group;

  const handle = async (data: unknown): Promise<void> => {
    const result = openResult(gatherer, data);
    if (!result) {
      log.warn('refused a review result that no enrolled worker signed');
      throw new Error('refused');
    }
    if (acceptResult(gatherer, result.target, result.id, result.answers)) countAnswers(result.answers);
  };
  const queues = group.add(openQueues(redis, { from: RESULTS, to: JOBS, concurrency: 4, handle }));
  if (config.ai_analysis.analysis_threads > 0) {
    group.add(startWorker(config, redis, { key: gatherer.signingKey, gathererKey: gatherer.keys.publicKey }));
  }
  const offer = () =>
    Promise.all(dueJobs(gatherer).map((job) => queues.send(job.id, seal(gatherer.signingKey, 'job', job))));
  group.add(every(TICK, 'queueing reviews', log, offer));
  return group;
}
