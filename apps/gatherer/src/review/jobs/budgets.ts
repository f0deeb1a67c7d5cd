import { DAY, HOUR, SECOND } from '@bad-ips/core/text/duration';
import type { Grant } from '../../outside/job.ts';
import type { Answer, Source } from '../../outside/source.ts';
import type { State } from '../../store/state.ts';

const LONGEST_DELAY = 20 * SECOND;
const FIRST_BACK_OFF = 30 * SECOND;

/** Charges one request, or says why none may be made. */
export function takeGrant(
  { budgets, config, now: clock }: Pick<State, 'budgets' | 'config' | 'now'>,
  source: Source,
): Grant | string {
  const now = clock();
  const budget = budgets.today(source.name);
  const delay = Math.max(0, budget.next_at - now);
  if (budget.spent >= source.perDay(config)) return "today's budget is spent";
  if (budget.error && delay > source.interval) return `backing off after: ${budget.error}`;
  if (delay > LONGEST_DELAY) return 'at its rate limit';
  budgets.put(source.name, { ...budget, spent: budget.spent + 1, next_at: now + delay + source.interval });
  return { source: source.name, delay };
}

/** Gives back a grant that was not used, or starts or ends a back-off. */
export function settleGrant(
  { budgets, now }: Pick<State, 'budgets' | 'now'>,
  source: Source,
  answer: Answer | undefined,
): void {
  const budget = budgets.today(source.name);
  if (!answer) budgets.put(source.name, { ...budget, spent: Math.max(0, budget.spent - 1) });
  else if (answer.backOff !== undefined) {
    const pause = Math.max(Math.min(answer.backOff, DAY), Math.min(FIRST_BACK_OFF * 2 ** budget.failures, HOUR));
    const next_at = Math.max(budget.next_at, Math.round(now() + pause));
    budgets.put(source.name, { ...budget, next_at, failures: budget.failures + 1, error: answer.detail });
  } else if (answer.status !== 'failed') budgets.put(source.name, { ...budget, failures: 0, error: null });
}
