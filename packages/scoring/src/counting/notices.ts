import type { Evidence } from '@bad-ips/core/protocol/finding';
import type { Notice } from '@bad-ips/core/protocol/notice';
import { TRAIT } from '@bad-ips/core/protocol/traits';
import { SECOND } from '@bad-ips/core/text/duration';
import { LARGEST_CLIENT_ROUND, rhythmOf, weightOf } from '../review/rhythm.ts';

/** Fewer failures on one account are everyday slips. */
const LEAST_FAILURES = 4;

/** About the account of the latest failure, if it has failed often since its last login. */
export function noticeOn(target: string, evidence: readonly Evidence[], latest: Evidence): Notice | undefined {
  const { service, user, at, traits } = latest;
  const own = evidence.filter((each) => each.user === user && each.kind !== 'probe');
  const failures = own.slice(own.findLastIndex(({ kind }) => kind === 'success') + 1);
  const [first] = failures;
  if (!first || weightOf(failures) < LEAST_FAILURES) return undefined;
  const { period, polling } = rhythmOf(failures, LARGEST_CLIENT_ROUND);
  const pause = period ?? (polling && traits & TRAIT.retries ? (at - first.at) / (failures.length - 1) : undefined);
  const rounded = pause && Math.round(pause / SECOND) * SECOND;
  return { target, service, user, failures: weightOf(failures), since: first.at, at, period: rounded };
}
