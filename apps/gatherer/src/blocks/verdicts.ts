import { isWidened } from '@bad-ips/core/address/shared';
import type { Evidence } from '@bad-ips/core/evidence/finding';
import type { Review } from '@bad-ips/scoring/confidence/review';
import { chargeHunters } from '../fleet/rate-limit.ts';
import type { Gatherer } from '../gatherer.ts';
import { endFleetBlock, putFleetBlock } from './fleet-blocks.ts';

type Outcome = 'propagated' | 'changed' | 'unchanged' | 'retracted' | 'local';

function summarise({ factors }: Review): string {
  const strongest = factors.filter(({ points }) => points > 0).sort((a, b) => b.points - a.points);
  return strongest
    .slice(0, 2)
    .map(({ detail }) => detail.replace(/\.$/, ''))
    .join('; ');
}

/** Makes the fleet's list agree with a review: propagates, raises, shortens or retracts. Operators' blocks stand. */
export function applyVerdict(
  gatherer: Gatherer,
  target: string,
  review: Review,
  evidence: readonly Evidence[],
): Outcome {
  const { config, entries, log } = gatherer;
  const current = entries.get('block', target);
  if (current?.origin === 'operator') return 'unchanged';

  const attempts = evidence.filter(({ kind }) => kind !== 'success');
  const last = attempts.at(-1);
  // A hunter past its rate limit has no say, which must not undo what it said before.
  if (!last) return current ? 'unchanged' : 'local';

  const { confidence } = review;
  const flagged = review.verdict !== 'malicious';
  const duration = flagged ? config.gatherer.flagged_block_time : config.gatherer.confident_block_time;
  const until = last.at + duration;
  if (confidence < config.ai_analysis.confidence_threshold || until <= gatherer.now()) {
    if (!endFleetBlock(gatherer, target, 'retraction')) return 'local';
    log.info({ target, confidence }, `retracted ${target} from the fleet`);
    return 'retracted';
  }
  if (gatherer.allowList().why(target) || isWidened(target)) return 'local';
  // A message for each further attempt would cost every hunter a write for nothing.
  const similar = current?.flagged === flagged && Math.abs(current.confidence - confidence) < 10;
  if (similar && until - current.until < duration / 4) return 'unchanged';

  const reason = summarise(review);
  putFleetBlock(gatherer, { key: target, until, origin: 'review', service: last.service, reason, confidence, flagged });
  if (current) return 'changed';
  chargeHunters(gatherer, new Set(attempts.map(({ hunter }) => hunter)));
  log.info({ target, confidence }, `blocked ${target} on the fleet: ${reason}`);
  return 'propagated';
}
