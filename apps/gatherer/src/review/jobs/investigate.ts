import { setTimeout as sleep } from 'node:timers/promises';
import type { Config } from '@bad-ips/core/config/schema';
import { type OutsideClient, OutsideError } from '@bad-ips/core/platform/outside-client';
import { sourceNamed, whyOff } from '../../intel/reputation/registry.ts';
import type { Grant, Job } from '../../outside/job.ts';
import type { Answer, Question } from '../../outside/source.ts';

export type Answers = Record<string, Answer>;

async function ask({ source: name, delay }: Grant, question: Question): Promise<Answer> {
  const source = sourceNamed(name);
  const off = source ? whyOff(source, question.config) : 'no such source';
  if (!source || off) return { status: 'failed', detail: `off on this worker: ${off}` };
  try {
    if (delay) await sleep(delay, undefined, { signal: question.client.signal });
    const answer = await source.ask(question);
    return { ...answer, detail: answer.detail.slice(0, 1000) };
  } catch (error) {
    // Any other error's message could quote the body, and a body could echo the key.
    if (!(error instanceof OutsideError)) return { status: 'failed', detail: 'an unexpected answer', backOff: 0 };
    return { status: 'failed', detail: error.message, backOff: Math.max(0, error.retryAfter ?? 0) };
  }
}

/** Asks the sources that a job grants. It needs no database, and a source's failure is one of the answers. */
export async function investigate(job: Job, config: Config, client: OutsideClient): Promise<Answers> {
  const fetch: Question['fetch'] = (request) => client.json({ timeout: config.ai_analysis.source_timeout, ...request });
  const question = { ip: job.ip, summary: job.summary, config, client, fetch };
  const answers: Answers = {};
  const askInTurn = async (grants: Grant[]): Promise<void> => {
    for (const grant of grants) {
      const answer = await ask(grant, question);
      answers[grant.source] = answer;
      if (answer.asn) return;
    }
  };
  const lookups = job.grants.filter(({ source }) => sourceNamed(source)?.kind === 'as');
  const others = job.grants.filter((grant) => !lookups.includes(grant)).map((grant) => [grant]);
  await Promise.all([lookups, ...others].map(askInTurn));
  return answers;
}
