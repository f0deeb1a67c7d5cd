import { Resolver } from 'node:dns/promises';
import type { Config } from '@bad-ips/core/config/schema';
import { canonicalAddress } from '@bad-ips/core/net/address';
import { sql } from '@bad-ips/core/platform/database';
import { readMeta } from '@bad-ips/core/platform/meta';
import { DAY } from '@bad-ips/core/text/duration';
import { errorCode, UserError } from '@bad-ips/core/text/user-error';
import { ENGINES, type Engine } from '@bad-ips/scoring/networks/engines';
import type { Gatherer } from '../gatherer.ts';

const MAX_CLAIMS = 10_000;
const CHECKED_AT_ONCE = 20;
const CLAIM_LIFE = 7 * DAY;

function checksDns({ global, robots }: Config): boolean {
  return robots.verify_by_dns && !global.offline;
}

/** The meta key that says an owner's own list is in the feed. */
export function downloadedKey(owner: string): string {
  return `ranges of ${owner}`;
}

/**
 * For an address outside the known ranges. Queues the claim for DNS, and meanwhile believes it only from the owner's AS.
 * Without DNS, the owner's list has the last word once it is downloaded.
 */
export function isClaimBelieved({ db, config, routing, now }: Gatherer, name: string, address: string): boolean {
  const engine = ENGINES.find((each) => each.name === name);
  if (!engine) return false;
  const fromOwner = engine.asns.includes(routing.originOf(address).asn ?? 0);
  if (!checksDns(config)) return fromOwner && !readMeta(db, downloadedKey(name));
  const claim = sql<{ verified: number | null }>(
    db,
    'SELECT verified FROM engine_claims WHERE address = ? AND engine = ?',
  ).get(address, name);
  if (!claim && !sql(db, `SELECT 1 FROM engine_claims LIMIT 1 OFFSET ${MAX_CLAIMS - 1}`).get())
    sql(db, 'INSERT INTO engine_claims VALUES (?, ?, NULL, ?)').run(address, name, now());
  return Boolean(claim?.verified ?? fromOwner);
}

/** Forward-confirmed reverse DNS. Undefined if DNS failed, which proves nothing either way. */
async function confirm(resolver: Resolver, engine: Engine, address: string): Promise<boolean | undefined> {
  try {
    const name = (await resolver.reverse(address)).find((each) => engine.domains.test(each));
    if (!name) return false;
    const found = await (address.includes(':') ? resolver.resolve6(name) : resolver.resolve4(name));
    return found.some((each) => canonicalAddress(each) === address);
  } catch (error) {
    return ['ENOTFOUND', 'ENODATA'].includes(errorCode(error) ?? '') ? false : undefined;
  }
}

export function createResolver({ robots }: Config): Resolver {
  const resolver = new Resolver({ timeout: 2000, tries: 2 });
  try {
    if (robots.dns_servers.length > 0) resolver.setServers(robots.dns_servers);
  } catch {
    throw new UserError('bad value for dns_servers in [robots]: expected ADDRESS or ADDRESS:PORT');
  }
  return resolver;
}

/** Checks the waiting claims, and tells the fleet of the addresses that pass. */
export async function checkClaims(gatherer: Gatherer, resolver: Resolver, signal: AbortSignal): Promise<void> {
  const { db, config, feed, now } = gatherer;
  if (!checksDns(config)) return;
  const waiting = sql<{ address: string; engine: string }>(
    db,
    `SELECT address, engine FROM engine_claims WHERE verified IS NULL ORDER BY random() LIMIT ${CHECKED_AT_ONCE}`,
  ).all();
  const answers = await Promise.all(
    ENGINES.flatMap((engine) =>
      waiting
        .filter((claim) => claim.engine === engine.name)
        .map(async (claim) => ({ ...claim, verified: await confirm(resolver, engine, claim.address) })),
    ),
  );
  if (signal.aborted) return;
  feed.transact(() => {
    const settle = sql(db, 'UPDATE engine_claims SET verified = ? WHERE address = ? AND engine = ?');
    for (const { address, engine, verified } of answers) {
      if (verified !== undefined) settle.run(Number(verified), address, engine);
    }
    sql(db, 'DELETE FROM engine_claims WHERE at < ? - iif(verified, ?, ?)').run(now(), CLAIM_LIFE, DAY);
    for (const { name } of ENGINES) {
      const key = `${name}, by DNS`;
      const prefixes = sql<{ address: string }>(db, 'SELECT address FROM engine_claims WHERE engine = ? AND verified')
        .all(name)
        .map(({ address }) => address);
      if (prefixes.length > 0) feed.put({ kind: 'crawler', key, prefixes });
      else feed.remove('crawler', key);
    }
  });
}
