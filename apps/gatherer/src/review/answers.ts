import { MINUTE } from '@bad-ips/core/text/duration';
import type { Factor } from '@bad-ips/scoring/review/confidence';
import { sourceNamed } from '../intel/reputation/registry.ts';
import type { StoredAnswer } from '../store/source-answers.ts';
import type { State } from '../store/state.ts';

const RETRY_AFTER_FAILURE = 10 * MINUTE;
const MAX_REPUTATION_POINTS = 45;
/** How far the conduct's score may move before the AI's opinion is about another case. */
const OPINION_RANGE = 5;

/** The answers that still hold, and recent failures. */
export function answersOf(
  { config, now, sourceAnswers }: Pick<State, 'config' | 'now' | 'sourceAnswers'>,
  target: string,
): StoredAnswer[] {
  return sourceAnswers
    .about(target, now() - config.ai_analysis.cache_ttl)
    .filter(({ status, at }) => status !== 'failed' || now() - at < RETRY_AFTER_FAILURE);
}

/** An opinion on less evidence must not hide what came since. */
export function isOutdated({ source, status, basis, score = 0 }: StoredAnswer, conduct: number): boolean {
  if (source !== 'ai' || status === 'failed') return false;
  return score > 50 ? basis - conduct > OPINION_RANGE : conduct - basis > OPINION_RANGE;
}

export function answerFactors({ config }: Pick<State, 'config'>, answers: readonly StoredAnswer[]): Factor[] {
  let room = MAX_REPUTATION_POINTS;
  return answers.flatMap(({ source: name, status, score, detail }) => {
    if (status !== 'hit' || score === undefined) return [];
    if (name === 'ai') {
      const points = Math.round((score / 50 - 1) * config.ai_analysis.ai_max_points);
      return { name, points, detail: `The AI says ${detail}` };
    }
    const points = Math.min(room, Math.round((score / 100) * (sourceNamed(name)?.points ?? 0)));
    room -= points;
    return { name, points, detail: `${name}: ${detail}.` };
  });
}
