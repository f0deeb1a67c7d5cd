import type { KeyObject } from 'node:crypto';
import { configuredRedis } from '@bad-ips/core/config/configured-redis';
import type { Config } from '@bad-ips/core/config/schema';
import type { RedisAddress } from '@bad-ips/core/net/endpoint';
import type { Log } from '@bad-ips/core/platform/log';
import { OutsideClient } from '@bad-ips/core/platform/outside-client';
import { describeRedis, watchRedis } from '@bad-ips/core/platform/redis';
import { type Service, ServiceGroup } from '@bad-ips/core/platform/service';
import { seal, signingKey, unseal, verifyingKey } from '@bad-ips/core/protocol/signing';
import { memberRedis, parseToken, type Token } from '@bad-ips/core/protocol/token';
import { UserError } from '@bad-ips/core/text/user-error';
import { activeSources } from '../intel/reputation/registry.ts';
import type { Job } from '../outside/job.ts';
import { investigate } from '../review/jobs/investigate.ts';
import { isForAi } from '../review/jobs/parts.ts';
import { JOBS, openQueues, RESULTS } from './review-queues.ts';

interface Identity {
  /** Undefined for the gatherer's own worker. */
  name?: string;
  key: KeyObject;
  gathererKey: string;
}

export function startWorker(config: Config, redis: RedisAddress, { name, key, gathererKey }: Identity): Service {
  const client = new OutsideClient(config);
  const trusted = verifyingKey(gathererKey);
  /** Results by job, so that a job that comes again spends no more quota. */
  const done = new Map<string, { expiresAt: number; result: Promise<string> }>();
  const threads = config.ai_analysis.analysis_threads;
  const hasAi = activeSources(config).some(({ kind }) => kind === 'ai');
  let waitingForAi = 0;
  const run = (job: Job): Promise<string> => {
    const slow = job.grants.every(isForAi) ? 1 : 0;
    // The gatherer offers it again in a few seconds.
    if (slow && waitingForAi >= threads) throw new Error('busy');
    waitingForAi += slow;
    return investigate(job, config, client)
      .then((answers) => seal(key, 'result', { id: job.id, target: job.target, answers }))
      .finally(() => {
        waitingForAi -= slow;
      });
  };

  const queues = openQueues(redis, {
    from: JOBS,
    to: RESULTS,
    // One more than the AI may take, so that the other sources never queue behind it.
    concurrency: threads + (hasAi ? 1 : 0),
    async handle(data) {
      const job = unseal(trusted, 'job', data) as Job | undefined;
      if (!job || job.expiresAt < Date.now()) throw new Error('not a current job from the gatherer');
      for (const [id, { expiresAt }] of done) {
        if (expiresAt >= Date.now()) break;
        done.delete(id);
      }
      const entry = done.get(job.id) ?? { expiresAt: job.expiresAt, result: run(job) };
      done.set(job.id, entry);
      const message = await entry.result;
      // Requests that a stop cut short are no answers.
      if (client.signal.aborted) throw new Error('stopped');
      await queues.send(job.id, { sender: name, message });
    },
  });
  return {
    async stop() {
      await Promise.all([queues.stop(), client.stop()]);
    },
  };
}

/** Throws unless the config holds all that a worker needs. */
export function workerToken(config: Config): Token {
  const { worker_token, analysis_threads } = config.ai_analysis;
  if (!worker_token)
    throw new UserError('set worker_token in [ai_analysis]; `bad_ips enroll NAME --worker` prints one');
  const token = parseToken(worker_token, 'worker');
  if (activeSources(config).length === 0)
    throw new UserError("no outside source is on; give this worker the gatherer's keys in [ai_analysis]");
  if (analysis_threads === 0) throw new UserError('a worker needs analysis_threads of at least 1');
  return token;
}

/** `bad_ips worker`: it has a token and its own keys to the sources, and no database. */
export function startRemoteWorker(config: Config, log: Log): Service {
  const token = workerToken(config);
  const sources = activeSources(config).map(({ name }) => name);
  const redis = memberRedis(token, configuredRedis(config));
  const group = new ServiceGroup();
  group.add(watchRedis(redis, log, {}));
  group.add(
    startWorker(config, redis, { name: token.name, key: signingKey(token.keys), gathererKey: token.gathererKey }),
  );
  log.info(`worker ${token.name} takes reviews from ${describeRedis(redis)}, and asks ${sources.join(', ')}`);
  return group;
}
