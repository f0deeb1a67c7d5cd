import { addressOf } from '@bad-ips/core/net/target';
import { caseOf } from '@bad-ips/scoring/review/case';
import { type Case, type Review, review } from '@bad-ips/scoring/review/confidence';
import { reviewAgainst } from '@bad-ips/scoring/review/ruling';
import { dossierOf } from '../blocks/cases.ts';
import type { WithAsScores } from '../intel/lists/as-scores.ts';
import type { WithRouting } from '../intel/routing/routing.ts';
import type { WithListScores } from '../intel/subscriptions/scores.ts';
import type { StoredAnswer } from '../store/source-answers.ts';
import type { State } from '../store/state.ts';
import { answerFactors, answersOf, isOutdated } from './answers.ts';

export interface Assessment {
  target: string;
  /** The address within the target that was seen last. */
  ip: string;
  asn?: number;
  facts: Case;
  answers: StoredAnswer[];
  review: Review;
}

export type AssessParts = Pick<
  State,
  'audit' | 'config' | 'entries' | 'evidence' | 'localBlocks' | 'now' | 'sourceAnswers'
> &
  WithRouting &
  WithListScores &
  WithAsScores;

/** Reviews a target by all that is at hand: its evidence, its AS and stored answers. It changes nothing. */
export function assess(parts: AssessParts, target: string, address?: string): Assessment {
  const dossier = dossierOf(parts, target);
  const reviewUpTo = (upTo?: number) => assessCase(parts, target, caseOf(dossier, parts.now(), upTo), address);
  return reviewAgainst(parts.entries.get('block', target), reviewUpTo, parts.config);
}

function assessCase(parts: AssessParts, target: string, facts: Case, address?: string): Assessment {
  const ip = address ?? facts.evidence.at(-1)?.ip ?? addressOf(target);
  let answers = answersOf(parts, target);
  if (answers.some(({ source }) => source === 'ai')) {
    const conduct = 100 - review(facts).falsePositiveScore;
    answers = answers.filter((answer) => !isOutdated(answer, conduct));
  }
  const asn = parts.routing.originOf(ip).asn ?? answers.find((answer) => answer.asn)?.asn;
  const context = [
    ...(asn ? parts.asScores.factors(asn) : []),
    ...parts.listScores.factors(ip),
    ...answerFactors(parts, answers),
  ];
  return { target, ip, asn, facts, answers, review: review({ ...facts, context }) };
}
