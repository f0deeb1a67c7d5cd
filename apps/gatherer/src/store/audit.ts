import { Tables } from './tables.ts';

interface Audited {
  id: string;
  at: number;
  actor: string;
  action: string;
  target: string;
  reason?: string;
}

interface AuditQuery extends Partial<Pick<Audited, 'actor' | 'action' | 'target'>> {
  since?: number;
  limit?: number;
}

/** What operators decided: `decisions` and `false_positives`. */
export class Audit extends Tables {
  /** `seq` is the feed message that carries it. */
  record(decision: Audited, seq: number): void {
    this.sql(
      `INSERT INTO decisions (id, at, actor, action, target, reason, feed_seq)
       VALUES (:id, :at, :actor, :action, :target, :reason, :seq)`,
    ).run({ reason: null, ...decision, seq });
  }

  /** Whether it is known, or a later one about the same target is. */
  covers(decision: Audited): boolean {
    return (
      this.sql('SELECT 1 FROM decisions WHERE id = :id OR (target = :target AND at > :at)').get(decision) !== undefined
    );
  }

  /** The latest decision's number and its feed message. Both are 0 before the first. */
  latest(): { number: number; seq: number } {
    const query = 'SELECT rowid AS number, feed_seq AS seq FROM decisions ORDER BY rowid DESC LIMIT 1';
    return this.sql<{ number: number; seq: number }>(query).get() ?? { number: 0, seq: 0 };
  }

  /** The latest first. */
  trail({ target, actor, action, since = 0, limit = 200 }: AuditQuery) {
    const wanted = Object.entries({ target, actor, action }).filter(([, value]) => value);
    return this.sql<{ at: number; actor: string; action: string; target: string; reason: string | null }>(
      `SELECT at, actor, action, target, reason FROM decisions
       WHERE at >= :since ${wanted.map(([column]) => `AND ${column} = :${column}`).join(' ')}
       ORDER BY at DESC, rowid DESC LIMIT :limit`,
    ).all({ ...Object.fromEntries(wanted), since, limit });
  }

  noteFalsePositive(target: string, at: number): void {
    this.sql('INSERT OR REPLACE INTO false_positives (target, at) VALUES (?, ?)').run(target, at);
  }

  falsePositiveAt(target: string): number | undefined {
    return this.sql<{ at: number }>('SELECT at FROM false_positives WHERE target = ?').get(target)?.at;
  }

  countFalsePositives(since: number): number {
    return this.countOf('false_positives WHERE at > ?', since);
  }
}
