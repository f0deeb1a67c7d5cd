import { sql } from '@bad-ips/core/platform/database';
import { MINUTE } from '@bad-ips/core/text/duration';
import type { Factor } from '@bad-ips/scoring/review/confidence';
import type { Gatherer } from '../gatherer.ts';
import { sourceNamed } from '../intel/reputation/registry.ts';
import type { Answer } from '../outside/source.ts';

const RETRY_AFTER_FAILURE = 10 * MINUTE;
const MAX_REPUTATION_POINTS = 45;
/** How far the conduct's score may move before the AI's opinion is about another case. */
const OPINION_RANGE = 5;

export interface StoredAnswer extends Answer {
  source: string;
  at: number;
  /** The conduct's score at the time. */
  basis: number;
}

export function storeAnswer({ db }: Gatherer, target: string, answer: StoredAnswer): void {
  sql(db, 'INSERT OR REPLACE INTO source_answers VALUES (?, ?, ?, ?)').run(
    target,
    answer.source,
    answer.at,
    JSON.stringify(answer),
  );
}

/** The answers that still hold, and recent failures. */
export function answersOf({ db, now, config }: Gatherer, target: string): StoredAnswer[] {
  return sql<{ answer: string }>(db, 'SELECT answer FROM source_answers WHERE target = ? AND at > ?')
    .all(target, now() - config.ai_analysis.cache_ttl)
    .map(({ answer }) => JSON.parse(answer) as StoredAnswer)
    .filter(({ status, at }) => status !== 'failed' || now() - at < RETRY_AFTER_FAILURE);
}

/** An opinion on less evidence must not hide what came since. */
export function isOutdated({ source, status, basis, score = 0 }: StoredAnswer, conduct: number): boolean {
  if (source !== 'ai' || status === 'failed') return false;
  return score > 50 ? basis - conduct > OPINION_RANGE : conduct - basis > OPINION_RANGE;
}

export function answerFactors({ config }: Gatherer, answers: readonly StoredAnswer[]): Factor[] {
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
