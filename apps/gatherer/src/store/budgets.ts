import { DAY } from '@bad-ips/core/text/duration';
import { Tables } from './tables.ts';

export interface Budget {
  day: number;
  spent: number;
  next_at: number;
  failures: number;
  error: string | null;
}

/** `source_budgets`. They are kept by the gatherer alone, so they hold across workers and restarts. */
export class Budgets extends Tables {
  today(source: string): Budget {
    const day = Math.floor(this.now() / DAY);
    const row = this.sql<Budget>(
      'SELECT day, spent, next_at, failures, error FROM source_budgets WHERE source = ?',
    ).get(source);
    return { next_at: 0, failures: 0, error: null, ...row, day, spent: row?.day === day ? row.spent : 0 };
  }

  put(source: string, budget: Budget): void {
    const insert = this.sql(
      'INSERT OR REPLACE INTO source_budgets VALUES (:source, :day, :spent, :next_at, :failures, :error)',
    );
    insert.run({ source, ...budget });
  }
}
