import type { Grant, Job } from '../../outside/job.ts';

export const isForAi = ({ source }: Grant): boolean => source === 'ai';

/**
 * The AI can take a minute, so it gets a job apart from the other sources. Each part is an ordinary job, which a
 * worker of any version can do.
 */
export function partsOf(job: Job): Job[] {
  return [
    { ...job, summary: '', grants: job.grants.filter((grant) => !isForAi(grant)) },
    { ...job, id: `${job.id}-ai`, grants: job.grants.filter(isForAi) },
  ].filter(({ grants }) => grants.length > 0);
}
