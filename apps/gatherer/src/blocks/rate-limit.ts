import { sql } from '@bad-ips/core/platform/database';
import { HOUR } from '@bad-ips/core/text/duration';
import type { Gatherer } from '../gatherer.ts';

const PAST_LIMIT = `window_start > :now - ${HOUR} AND window_blocks >= :limit`;

/** SQL for a row with a `hunter` column; it takes `:now` and `:limit`. */
export const TRUSTED_HUNTER = `NOT EXISTS (SELECT 1 FROM members WHERE name = hunter AND ${PAST_LIMIT})`;

/** Hunters whose blocks stay local for the rest of their hour. */
export function limitedHunters({ db, now, config }: Gatherer): string[] {
  return sql<{ name: string }>(db, `SELECT name FROM members WHERE revoked_at IS NULL AND ${PAST_LIMIT}`)
    .all({ now: now(), limit: config.gatherer.hunter_blocks_per_hour })
    .map(({ name }) => name);
}

/** Counts a new fleet block against each hunter that it rests on. */
export function chargeHunters({ db, now, config, log }: Gatherer, hunters: Iterable<string>): void {
  const charge = sql<{ blocks: number }>(
    db,
    `UPDATE members SET
       window_blocks = iif(window_start > :now - ${HOUR}, window_blocks + 1, 1),
       window_start = iif(window_start > :now - ${HOUR}, window_start, :now)
     WHERE name = :name RETURNING window_blocks AS blocks`,
  );
  const limit = config.gatherer.hunter_blocks_per_hour;
  for (const name of hunters) {
    if (charge.get({ name, now: now() })?.blocks !== limit) continue;
    log.error(`hunter ${name} caused ${limit} fleet blocks within an hour; its further blocks stay local`);
  }
}
