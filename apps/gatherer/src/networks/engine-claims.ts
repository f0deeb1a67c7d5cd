import { Resolver } from 'node:dns/promises';
import type { Config } from '@bad-ips/core/config/schema';
import { canonicalAddress } from '@bad-ips/core/net/address';
import { errorCode, UserError } from '@bad-ips/core/text/user-error';
import { ENGINES, type Engine } from '@bad-ips/scoring/networks/engines';
import type { WithFeed } from '../feed/feed.ts';
import type { WithRouting } from '../intel/routing/routing.ts';
import type { State } from '../store/state.ts';

const CHECKED_AT_ONCE = 20;

function checksDns({ global, robots }: Config): boolean {
  return robots.verify_by_dns && !global.offline;
}

/**
 * For an address outside the known ranges. Queues the claim for DNS, and meanwhile believes it only from the owner's AS.
 * Without DNS, the owner's list has the last word once it is downloaded.
 */
export function isClaimBelieved(
  { config, engineClaims, meta, routing }: Pick<State, 'config' | 'engineClaims' | 'meta'> & WithRouting,
  name: string,
  address: string,
): boolean {
  const engine = ENGINES.find((each) => each.name === name);
  if (!engine) return false;
  const fromOwner = engine.asns.includes(routing.originOf(address).asn ?? 0);
  if (!checksDns(config)) return fromOwner && !meta.get(`ranges of ${name}`);
  return engineClaims.submit(address, name) ?? fromOwner;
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
export async function checkClaims(
  parts: Pick<State, 'config' | 'engineClaims'> & WithFeed,
  resolver: Resolver,
  signal: AbortSignal,
): Promise<void> {
  const { config, engineClaims, feed } = parts;
  if (!checksDns(config)) return;
  const waiting = engineClaims.someWaiting(CHECKED_AT_ONCE);
  const answers = await Promise.all(
    ENGINES.flatMap((engine) =>
      waiting
        .filter((claim) => claim.engine === engine.name)
        .map(async (claim) => ({ ...claim, verified: await confirm(resolver, engine, claim.address) })),
    ),
  );
  if (signal.aborted) return;
  feed.transact(() => {
    for (const { address, engine, verified } of answers) {
      if (verified !== undefined) engineClaims.settle(address, engine, verified);
    }
    engineClaims.forgetOld();
    for (const { name } of ENGINES) {
      const key = `${name}, by DNS`;
      const prefixes = engineClaims.verified(name);
      if (prefixes.length > 0) feed.put({ kind: 'crawler', key, prefixes });
      else feed.remove('crawler', key);
    }
  });
}
