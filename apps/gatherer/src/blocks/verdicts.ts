import { isWidened } from '@bad-ips/core/net/shared';
import { MOST_OFFENDERS } from '@bad-ips/core/protocol/feed';
import { fleetBlockAlert } from '@bad-ips/scoring/alerts/events';
import { type Reviewed, ruleOn } from '@bad-ips/scoring/review/ruling';
import type { WithFeed } from '../feed/feed.ts';
import type { WithRouting } from '../intel/routing/routing.ts';
import type { State } from '../store/state.ts';
import { endFleetBlock, putFleetBlock } from './fleet-blocks.ts';
import { chargeHunters } from './rate-limit.ts';

export type VerdictParts = Pick<State, 'allowList' | 'config' | 'entries' | 'fleetBlocks' | 'log' | 'members'> &
  Pick<State, 'alerts' | 'now'> &
  WithFeed &
  WithRouting;

/** Makes the fleet's list agree with a review. `byFailures`: nothing but failures led to it. */
export function applyVerdict(parts: VerdictParts, target: string, reviewed: Reviewed, byFailures: boolean): void {
  const { config, entries, log } = parts;
  const { confidence } = reviewed.review;
  const current = entries.get('block', target);
  const ruling = ruleOn(reviewed, current, byFailures, config);
  if (ruling.action === 'retract') {
    endFleetBlock(parts, target, 'retraction');
    log.info({ target, confidence }, `retracted ${target} from the fleet`);
  }
  if (ruling.action !== 'put' || parts.allowList().why(target) || isWidened(target)) return;
  const attempts = reviewed.facts.evidence.filter(({ kind }) => kind !== 'success');
  const addresses = [...new Set(attempts.map(({ ip }) => ip))].slice(0, MOST_OFFENDERS);
  putFleetBlock(parts, { key: target, ...ruling.block, ...(target.includes('/') && { addresses }) });
  if (current) return;
  parts.alerts.raise(fleetBlockAlert(target, ruling.block, parts.now()));
  chargeHunters(parts, new Set(attempts.map(({ hunter }) => hunter)));
  // The block goes out first: writing the log can take as long as the review.
  setImmediate(() => log.info({ target, confidence }, `blocked ${target} on the fleet: ${ruling.block.reason}`));
}
