import { sql } from '@bad-ips/core/platform/database';
import { DAY, HOUR, SECOND } from '@bad-ips/core/text/duration';
import type { Gatherer } from '../../gatherer.ts';
import type { Answer, Source } from '../../outside/source.ts';
import type { Grant } from './investigate.ts';

const LONGEST_DELAY = 20 * SECOND;
const FIRST_BACK_OFF = 30 * SECOND;

interface Budget {
  day: number;
  spent: number;
  next_at: number;
  failures: number;
  error: string | null;
}

/** Budgets are kept by the gatherer alone, so they hold across workers and restarts. */
export function budgetOf({ db, now }: Gatherer, { name }: Source): Budget {
  const day = Math.floor(now() / DAY);
  const row = sql<Budget>(db, 'SELECT day, spent, next_at, failures, error FROM source_budgets WHERE source = ?').get(
    name,
  );
  return { next_at: 0, failures: 0, error: null, ...row, day, spent: row?.day === day ? row.spent : 0 };
}

function save({ db }: Gatherer, { name }: Source, budget: Budget): void {
  sql(db, 'INSERT OR REPLACE INTO source_budgets VALUES (:name, :day, :spent, :next_at, :failures, :error)').run({
    name,
    ...budget,
  });
}

/** Charges one request, or says why none may be made. */
export function takeGrant(gatherer: Gatherer, source: Source): Grant | string {
  const now = gatherer.now();
  const budget = budgetOf(gatherer, source);
  const delay = Math.max(0, budget.next_at - now);
  if (budget.spent >= source.perDay(gatherer.config)) return "today's budget is spent";
  if (budget.error && delay > source.interval) return `backing off after: ${budget.error}`;
  if (delay > LONGEST_DELAY) return 'at its rate limit';
  save(gatherer, source, { ...budget, spent: budget.spent + 1, next_at: now + delay + source.interval });
  return { source: source.name, delay };
}

/** Gives back a grant that was not used, or starts or ends a back-off. */
export function settleGrant(gatherer: Gatherer, source: Source, answer: Answer | undefined): void {
  const budget = budgetOf(gatherer, source);
  if (!answer) save(gatherer, source, { ...budget, spent: Math.max(0, budget.spent - 1) });
  else if (answer.backOff !== undefined) {
    const pause = Math.max(Math.min(answer.backOff, DAY), Math.min(FIRST_BACK_OFF * 2 ** budget.failures, HOUR));
    const next_at = Math.max(budget.next_at, Math.round(gatherer.now() + pause));
    save(gatherer, source, { ...budget, next_at, failures: budget.failures + 1, error: answer.detail });
  } else if (answer.status !== 'failed') save(gatherer, source, { ...budget, failures: 0, error: null });
}
