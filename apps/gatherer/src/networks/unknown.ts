import { addressOf } from '@bad-ips/core/net/target';
import type { OutsideClient } from '@bad-ips/core/platform/outside-client';
import { DAY } from '@bad-ips/core/text/duration';
import { describeError } from '@bad-ips/core/text/user-error';
import type { WithFeed } from '../feed/feed.ts';
import { type Lesson, learn } from '../intel/routing/learned.ts';
import { askRipestat } from '../intel/routing/ripestat.ts';
import type { WithRouting } from '../intel/routing/routing.ts';
import type { WhoisParts } from '../intel/whois/look-up.ts';
import { lookUpWhois } from '../intel/whois/look-up.ts';
import type { State } from '../store/state.ts';
import { placeAgain } from './visitors.ts';

/** Two requests each stay under the 1,000 a day past which RIPEstat wants its users to register. */
const SUBNETS_A_DAY = 400;
const ASK_AGAIN = 7 * DAY;

export type UnknownParts = Pick<State, 'log' | 'prefixTable' | 'visitors'> & WithFeed & WithRouting & WhoisParts;

async function lookUp(parts: UnknownParts, client: OutsideClient, address: string): Promise<Lesson | undefined> {
  const { config, log } = parts;
  try {
    const lesson = await askRipestat(client, config.routing.ripestat_url, address);
    if (lesson) return lesson;
  } catch (error) {
    if (client.signal.aborted) return undefined;
    log.warn(`RIPEstat failed, so RDAP is asked: ${describeError(error)}`);
  }
  const record = await lookUpWhois(parts, address);
  // A registered block need not be one network's, so it gets no AS and is never blocked past the widest prefix.
  return record && { asn: 0, name: record.organization, prefixes: record.cidrs };
}

/** Asks once about the worst subnet that no table knows, and learns all the prefixes of its AS. */
export async function resolveUnknown(parts: UnknownParts, client: OutsideClient): Promise<void> {
  const { config, feed, now, prefixTable, routing } = parts;
  if (!config.routing.look_up_unknown || config.global.offline) return;
  if (prefixTable.countAsked(now() - DAY) >= SUBNETS_A_DAY) return;
  prefixTable.forgetAsked(now() - ASK_AGAIN);
  const next = prefixTable.worstUnasked();
  if (!next) return;
  prefixTable.noteAsked(next.scope);
  const lesson = await lookUp(parts, client, addressOf(next.target));
  if (!lesson || client.signal.aborted) return;
  learn(config, lesson);
  routing.recheck();
  feed.transact(() => placeAgain(parts));
}
