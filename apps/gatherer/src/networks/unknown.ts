import { addressOf } from '@bad-ips/core/net/target';
import { sql } from '@bad-ips/core/platform/database';
import { DAY } from '@bad-ips/core/text/duration';
import { describeError } from '@bad-ips/core/text/user-error';
import type { Gatherer } from '../gatherer.ts';
import type { OutsideClient } from '../outside/client.ts';
import { type Lesson, learn } from '../intel/routing/learned.ts';
import { askRipestat } from '../intel/routing/ripestat.ts';
import { lookUpWhois } from '../intel/whois/look-up.ts';
import { placeAgain } from './visitors.ts';

/** Two requests each stay under the 1,000 a day past which RIPEstat wants its users to register. */
const SUBNETS_A_DAY = 400;
const ASK_AGAIN = 7 * DAY;

async function lookUp(gatherer: Gatherer, client: OutsideClient, address: string): Promise<Lesson | undefined> {
  const { config, log } = gatherer;
  try {
    const lesson = await askRipestat(client, config.routing.ripestat_url, address);
    if (lesson) return lesson;
  } catch (error) {
    if (client.signal.aborted) return undefined;
    log.warn(`RIPEstat failed, so RDAP is asked: ${describeError(error)}`);
  }
  const record = await lookUpWhois(gatherer, address);
  // A registered block need not be one network's, so it gets no AS and is never blocked past the widest prefix.
  return record && { asn: 0, name: record.organization, prefixes: record.cidrs };
}

/** Asks once about the worst subnet that no table knows, and learns all the prefixes of its AS. */
export async function resolveUnknown(gatherer: Gatherer, client: OutsideClient): Promise<void> {
  const { config, db, feed, now, routing } = gatherer;
  if (!config.routing.look_up_unknown || config.global.offline) return;
  if (sql(db, `SELECT 1 FROM asked_subnets WHERE at > ? LIMIT 1 OFFSET ${SUBNETS_A_DAY - 1}`).get(now() - DAY)) return;
  sql(db, 'DELETE FROM asked_subnets WHERE at < ?').run(now() - ASK_AGAIN);
  const next = sql<{ scope: string; target: string }>(
    db,
    `SELECT scope, target FROM networks JOIN visitors USING (scope)
     WHERE source = 'none' AND scope NOT IN (SELECT scope FROM asked_subnets) ORDER BY badness DESC LIMIT 1`,
  ).get();
  if (!next) return;
  sql(db, 'INSERT INTO asked_subnets VALUES (?, ?)').run(next.scope, now());
  const lesson = await lookUp(gatherer, client, addressOf(next.target));
  if (!lesson || client.signal.aborted) return;
  learn(config, lesson);
  routing.recheck();
  feed.transact(() => placeAgain(gatherer));
}
