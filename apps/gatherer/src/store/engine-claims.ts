import { DAY } from '@bad-ips/core/text/duration';
import { Tables } from './tables.ts';

const MAX_CLAIMS = 10_000;
const VERIFIED_LIFE = 7 * DAY;

/** `engine_claims`: addresses that said they were a search engine. */
export class EngineClaims extends Tables {
  /** What DNS said, or undefined so far. A new claim is queued if there is room. */
  submit(address: string, engine: string): boolean | undefined {
    const claim = this.sql<{ verified: number | null }>(
      'SELECT verified FROM engine_claims WHERE address = ? AND engine = ?',
    ).get(address, engine);
    if (claim) return claim.verified === null ? undefined : claim.verified === 1;
    if (!this.sql(`SELECT 1 FROM engine_claims LIMIT 1 OFFSET ${MAX_CLAIMS - 1}`).get())
      this.sql('INSERT INTO engine_claims VALUES (?, ?, NULL, ?)').run(address, engine, this.now());
    return undefined;
  }

  someWaiting(most: number) {
    return this.sql<{ address: string; engine: string }>(
      `SELECT address, engine FROM engine_claims WHERE verified IS NULL ORDER BY random() LIMIT ${most}`,
    ).all();
  }

  settle(address: string, engine: string, verified: boolean): void {
    this.sql('UPDATE engine_claims SET verified = ? WHERE address = ? AND engine = ?').run(
      Number(verified),
      address,
      engine,
    );
  }

  verified(engine: string): string[] {
    return this.targetsOf('SELECT address AS target FROM engine_claims WHERE engine = ? AND verified', engine);
  }

  forgetOld(): void {
    this.sql('DELETE FROM engine_claims WHERE at < ? - iif(verified, ?, ?)').run(this.now(), VERIFIED_LIFE, DAY);
  }
}
