import { randomUUID } from 'node:crypto';
import { MINUTE } from '@bad-ips/core/text/duration';
import { summarise } from '../../intel/ai/summary.ts';
import { sourceNamed } from '../../intel/reputation/registry.ts';
import type { Grant, Job } from '../../outside/job.ts';
import type { Source } from '../../outside/source.ts';
import type { State } from '../../store/state.ts';
import type { Assessment } from '../assess.ts';
import { settleGrant, takeGrant } from './budgets.ts';
import type { Answers } from './investigate.ts';

const JOB_LIFE = 30 * MINUTE;

/** Those that have not answered, and could change the verdict. */
export function sourcesToAsk(sources: readonly Source[], { answers, asn, review }: Assessment): Source[] {
  return sources.filter(({ name, kind, worthAsking: [least, most] = [0, 100] }) => {
    if (answers.some(({ source }) => source === name) || (kind === 'as' && asn)) return false;
    return review.confidence >= least && review.confidence <= most;
  });
}

/** Charges each source's budget. One that may not be asked gets the reason stored as its answer. */
export function planJob(
  parts: Pick<State, 'budgets' | 'config' | 'now' | 'sourceAnswers'>,
  assessment: Assessment,
  sources: readonly Source[],
): Job {
  const { target, ip, facts, review } = assessment;
  const at = parts.now();
  const basis = 100 - review.falsePositiveScore;
  const grants: Grant[] = [];
  for (const source of sources) {
    const grant = takeGrant(parts, source);
    if (typeof grant !== 'string') grants.push(grant);
    else parts.sourceAnswers.put(target, { source: source.name, at, basis, status: 'failed', detail: grant });
  }
  const summary = sources.some(({ kind }) => kind === 'ai') ? summarise(facts, review) : '';
  return { id: randomUUID(), target, ip, summary, basis, expiresAt: at + JOB_LIFE, grants };
}

/** Stores the answers that the job asked for, and no others. */
export function recordAnswers(
  parts: Pick<State, 'budgets' | 'log' | 'now' | 'sourceAnswers'>,
  { target, basis, grants }: Job,
  answers: Answers,
): void {
  for (const { source: name } of grants) {
    const source = sourceNamed(name);
    const answer = answers[name];
    if (source) settleGrant(parts, source, answer);
    if (!answer) continue;
    parts.sourceAnswers.put(target, { ...answer, source: name, at: parts.now(), basis });
    if (answer.status === 'failed')
      parts.log.warn({ target, tokens: answer.tokens }, `${name} failed on ${target}: ${answer.detail}`);
    else if (name === 'ai')
      parts.log.info({ target, tokens: answer.tokens }, `the AI judged ${target} ${answer.detail}`);
  }
}
