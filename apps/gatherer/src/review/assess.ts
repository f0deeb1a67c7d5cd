import { addressOf } from '@bad-ips/core/net/target';
import { caseOf } from '@bad-ips/scoring/review/case';
import { type Case, type Review, review } from '@bad-ips/scoring/review/confidence';
import { reviewAgainst } from '@bad-ips/scoring/review/ruling';
import { dossierOf } from '../blocks/cases.ts';
import type { Gatherer } from '../gatherer.ts';
import { answerFactors, answersOf, isOutdated, type StoredAnswer } from './answers.ts';

export interface Assessment {
  target: string;
  /** The address within the target that was seen last. */
  ip: string;
  asn?: number;
  facts: Case;
  answers: StoredAnswer[];
  review: Review;
}

/** Reviews a target by all that is at hand: its evidence, its AS and stored answers. It changes nothing. */
export function assess(gatherer: Gatherer, target: string, address?: string): Assessment {
  const dossier = dossierOf(gatherer, target);
  const reviewUpTo = (upTo?: number) => assessCase(gatherer, target, caseOf(dossier, gatherer.now(), upTo), address);
  return reviewAgainst(gatherer.entries.get('block', target), reviewUpTo, gatherer.config);
}

function assessCase(gatherer: Gatherer, target: string, facts: Case, address?: string): Assessment {
  const ip = address ?? facts.evidence.at(-1)?.ip ?? addressOf(target);
  let answers = answersOf(gatherer, target);
  if (answers.some(({ source }) => source === 'ai')) {
    const conduct = 100 - review(facts).falsePositiveScore;
    answers = answers.filter((answer) => !isOutdated(answer, conduct));
  }
  const asn = gatherer.routing.originOf(ip).asn ?? answers.find((answer) => answer.asn)?.asn;
  const context = [...(asn ? gatherer.reviewer.networks.factors(asn) : []), ...answerFactors(gatherer, answers)];
  return { target, ip, asn, facts, answers, review: review({ ...facts, context }) };
}
