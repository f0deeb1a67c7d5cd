import type { RedisAddress } from '@bad-ips/core/net/endpoint';
import { OutsideClient } from '@bad-ips/core/platform/outside-client';
import { every, type Service, ServiceGroup } from '@bad-ips/core/platform/service';
import { seal, unseal, verifyingKey } from '@bad-ips/core/protocol/signing';
import { HOUR } from '@bad-ips/core/text/duration';
import type { Registry } from 'prom-client';
import { z } from 'zod';
import { refreshLists } from '../intel/lists/lists.ts';
import { unsealFrom } from '../members/signatures.ts';
import { answerSchema } from '../outside/source.ts';
import type { PendingParts } from '../review/jobs/pending.ts';
import { acceptResult, dueJobs, pruneReviews, releaseHeld } from '../review/jobs/pending.ts';
import { registerReviewMetrics } from '../review/metrics.ts';
import type { State } from '../store/state.ts';
import { JOBS, openQueues, RESULTS } from './review-queues.ts';
import { startWorker } from './review-worker.ts';

const TICK = 250;

const envelopeSchema = z.object({ sender: z.string().optional(), message: z.string().max(2 ** 16) });
const resultSchema = z.object({ id: z.string(), target: z.string(), answers: z.record(z.string(), answerSchema) });

type ReviewParts = Pick<State, 'keys' | 'members' | 'signingKey'> & PendingParts;

/** Undefined unless an enrolled worker or the gatherer itself signed it. */
function openResult(parts: Pick<State, 'keys' | 'members'>, data: unknown): z.infer<typeof resultSchema> | undefined {
  const { sender, message } = envelopeSchema.safeParse(data).data ?? {};
  if (sender === undefined)
    return resultSchema.safeParse(unseal(verifyingKey(parts.keys.publicKey), 'result', message)).data;
  const member = parts.members.active(sender);
  return member?.role === 'worker'
    ? resultSchema.safeParse(unsealFrom(parts, member, 'result', message)).data
    : undefined;
}

/** Keeps the lists fresh, hands outside reviews to workers, and applies their results. */
export async function startReview(parts: ReviewParts, redis: RedisAddress, registry: Registry): Promise<Service> {
  const { config, log, reviewer } = parts;
  const group = new ServiceGroup();
  const countAnswers = registerReviewMetrics(parts, registry);
  const client = group.add(new OutsideClient(config));
  const upkeep = async (): Promise<void> => {
    pruneReviews(parts);
    await refreshLists(config, client, log);
  };
  group.add(every(HOUR, 'refreshing the lists of bad ASes', log, upkeep)).runNow();
  // Apart from the queue, so that a verdict never waits for Redis.
  group.add(every(TICK, 'releasing verdicts', log, () => releaseHeld(parts)));
  if (reviewer.sources.length === 0) return group;

  const handle = async (data: unknown): Promise<void> => {
    const result = openResult(parts, data);
    if (!result) {
      log.warn('refused a review result that no enrolled worker signed');
      throw new Error('refused');
    }
    if (acceptResult(parts, result.target, result.id, result.answers)) countAnswers(result.answers);
  };
  const queues = group.add(openQueues(redis, { from: RESULTS, to: JOBS, concurrency: 4, handle }));
  if (config.ai_analysis.analysis_threads > 0) {
    group.add(startWorker(config, redis, { key: parts.signingKey, gathererKey: parts.keys.publicKey }));
  }
  const offer = () => Promise.all(dueJobs(parts).map((job) => queues.send(job.id, seal(parts.signingKey, 'job', job))));
  group.add(every(TICK, 'queueing reviews', log, offer));
  return group;
}
