import type { Answer } from '../outside/source.ts';
import { Tables } from './tables.ts';

export interface StoredAnswer extends Answer {
  source: string;
  at: number;
  /** The conduct's score at the time. */
  basis: number;
}

/** `source_answers`: what outside sources and the AI said. */
export class SourceAnswers extends Tables {
  put(target: string, answer: StoredAnswer): void {
    const insert = this.sql('INSERT OR REPLACE INTO source_answers VALUES (?, ?, ?, ?)');
    insert.run(target, answer.source, answer.at, JSON.stringify(answer));
  }

  about(target: string, since: number): StoredAnswer[] {
    return this.sql<{ answer: string }>('SELECT answer FROM source_answers WHERE target = ? AND at > ?')
      .all(target, since)
      .map(({ answer }) => JSON.parse(answer));
  }

  forgetBefore(at: number): void {
    this.sql('DELETE FROM source_answers WHERE at < ?').run(at);
  }
}
