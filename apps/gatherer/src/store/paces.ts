import type { Pace } from '@bad-ips/scoring/networks/pace';
import { Tables } from './tables.ts';

type Pacer = [hunter: string, scope: string, pacer: string];

/** `paces`: how fast each declared crawler is reading each hunter's sites. */
export class Paces extends Tables {
  get(pacer: Pacer): Pace | undefined {
    return this.sql<Pace>('SELECT at, ahead FROM paces WHERE hunter = ? AND scope = ? AND pacer = ?').get(...pacer);
  }

  put(pacer: Pacer, { at, ahead }: Pace): void {
    this.sql('INSERT OR REPLACE INTO paces VALUES (?, ?, ?, ?, ?, ?)').run(...pacer, at, ahead, this.now());
  }

  forgetBefore(at: number): void {
    this.sql('DELETE FROM paces WHERE stored_at < ?').run(at);
  }
}
