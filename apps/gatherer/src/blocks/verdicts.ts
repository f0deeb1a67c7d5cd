import { isWidened } from '@bad-ips/core/net/shared';
import { type Reviewed, ruleOn } from '@bad-ips/scoring/review/ruling';
import { chargeHunters } from './rate-limit.ts';
import type { Gatherer } from '../gatherer.ts';
import { endFleetBlock, putFleetBlock } from './fleet-blocks.ts';

/** Makes the fleet's list agree with a review. `byFailures`: nothing but failures led to it. */
export function applyVerdict(gatherer: Gatherer, target: string, reviewed: Reviewed, byFailures: boolean): void {
  const { config, entries, log } = gatherer;
  const { confidence } = reviewed.review;
  const current = entries.get('block', target);
  const ruling = ruleOn(reviewed, current, byFailures, config);
  if (ruling.action === 'retract') {
    endFleetBlock(gatherer, target, 'retraction');
    log.info({ target, confidence }, `retracted ${target} from the fleet`);
  }
  if (ruling.action !== 'put' || gatherer.allowList().why(target) || isWidened(target)) return;
  putFleetBlock(gatherer, { key: target, ...ruling.block });
  if (current) return;
  const attempts = reviewed.facts.evidence.filter(({ kind }) => kind !== 'success');
  chargeHunters(gatherer, new Set(attempts.map(({ hunter }) => hunter)));
  log.info({ target, confidence }, `blocked ${target} on the fleet: ${ruling.block.reason}`);
}
