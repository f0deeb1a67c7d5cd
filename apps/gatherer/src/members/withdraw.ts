import type { UnfoundedParts } from '../blocks/unfounded.ts';
import { withdrawIfUnfounded } from '../blocks/unfounded.ts';
import { withdrawTraffic } from '../networks/overrule.ts';
import type { JudgementParts } from '../networks/verdicts.ts';

export type WithdrawParts = JudgementParts & UnfoundedParts;

/** Discounts all that a hunter ever said, and gives the fleet blocks that fell with it. */
export function withdrawHunter(parts: WithdrawParts, hunter: string): string[] {
  const { fleetBlocks, localBlocks, members } = parts;
  const now = parts.now();
  members.doubt(hunter, now);
  parts.feed.remove('signer', hunter);
  localBlocks.lift({ hunter }, now);
  withdrawTraffic(parts, hunter);
  return fleetBlocks.witnessedBy(hunter).filter((target) => withdrawIfUnfounded(parts, target, 'revoke'));
}
