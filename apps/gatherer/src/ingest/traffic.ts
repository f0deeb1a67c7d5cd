import { canonicalAddress, targetOf } from '@bad-ips/core/net/address';
import { toPrefix } from '@bad-ips/core/net/prefix';
import { withoutShared } from '@bad-ips/core/net/shared';
import { asNumberOf, isWithin } from '@bad-ips/core/net/target';
import { sql } from '@bad-ips/core/platform/database';
import { MAX_TOTALS_VISITORS, SIGNALS } from '@bad-ips/core/protocol/traffic';
import { UserError } from '@bad-ips/core/text/user-error';
import { asBelieved } from '@bad-ips/scoring/networks/sightings';
import { z } from 'zod';
import { limitedHunters } from '../blocks/rate-limit.ts';
import type { Gatherer } from '../gatherer.ts';
import { hostTarget } from './schema.ts';
import { spanOf } from '../intel/routing/route-key.ts';
import { isClaimBelieved } from '../networks/engine-claims.ts';
import { type Scope, ScopeJudgement } from '../networks/verdicts.ts';
import { addSighting, sitesByHunter } from '../networks/visitors.ts';

const totalsSchema = z.object({
  visitors: z
    .array(
      z.tuple([
        hostTarget,
        z.array(z.number().min(0).max(1e9)).max(SIGNALS.length * 2),
        z.tuple([z.string().max(64), z.string().max(64)]).optional(),
      ]),
    )
    .max(MAX_TOTALS_VISITORS),
});

/** Ingest calls this inside its transaction. `totals` comes from a hunter unchecked; false sets the event aside. */
export function recordTraffic(gatherer: Gatherer, hunter: string, at: number, totals: unknown): boolean {
  const { data } = totalsSchema.safeParse(totals);
  if (!data) return false;
  if (limitedHunters(gatherer).includes(hunter)) return true;
  const allowList = gatherer.allowList();
  for (const [target, sent, [engine, address] = []] of data.visitors) {
    if (allowList.why(target)) continue;
    // A newer hunter may know further signals, and an older one fewer.
    const counts = SIGNALS.map((_, index) => sent[index] ?? 0);
    const isOwn = engine && address && canonicalAddress(address) === address && targetOf(address) === target;
    if (isOwn && isClaimBelieved(gatherer, engine, address)) asBelieved(counts);
    addSighting(gatherer, hunter, target, { at, counts });
  }
  return true;
}

/** An operator blocks a whole AS. Throws a UserError if its prefixes are unknown. */
export function blockAs(gatherer: Gatherer, asn: number, wanted: number, reason: string): void {
  const { db, config, entries, feed, routing } = gatherer;
  const key = `AS${asn}`;
  const prefixes = withoutShared(routing.prefixesOf(asn));
  if (prefixes.length === 0) throw new UserError(`no prefix of ${key} is known`);
  const until = Math.max(wanted, entries.get('network', key)?.until ?? 0);
  feed.put({ kind: 'network', key, until, prefixes, reason, drop: config.robots.drop });
  sql(db, "INSERT OR REPLACE INTO network_blocks VALUES (?, NULL, ?, '[]', '[]', ?)").run(key, asn, until);
}

function endBlock({ db, feed }: Gatherer, network: string): boolean {
  sql(db, 'DELETE FROM network_blocks WHERE network = ?').run(network);
  return feed.remove('network', network);
}

/**
 * An operator unblocks or allows an AS or a prefix. Says whether a network was blocked.
 * Its badness goes too, or the next request would block it again.
 */
export function releaseNetwork(gatherer: Gatherer, target: string): boolean {
  const { db } = gatherer;
  const asn = asNumberOf(target);
  const { first, size } = asn ? { first: 0, size: 0 } : spanOf(toPrefix(target));
  const where = 'asn = :asn OR (route_key >= :first AND route_key < :first + :size)';
  const range = { asn: asn ?? null, first, size };
  sql(db, `INSERT OR IGNORE INTO unjudged_scopes SELECT DISTINCT scope, asn FROM visitors WHERE ${where}`).run(range);
  sql(db, `DELETE FROM visitors WHERE ${where}`).run(range);
  return sql<{ network: string; asn: number }>(db, 'SELECT network, asn FROM network_blocks')
    .all()
    .filter((block) => (asn ? block.asn === asn : isWithin(target, block.network)))
    .map(({ network }) => endBlock(gatherer, network))
    .includes(true);
}

/** Takes back the badness that a revoked hunter reported, and the blocks that cannot stand without it. */
export function withdrawTraffic(gatherer: Gatherer, hunter: string): void {
  const { db } = gatherer;
  sql(db, 'INSERT OR IGNORE INTO unjudged_scopes SELECT DISTINCT scope, asn FROM visitors WHERE hunter = ?').run(
    hunter,
  );
  sql(db, 'DELETE FROM visitors WHERE hunter = ?').run(hunter);
  const blocks = sql<Scope & { network: string }>(
    db,
    'SELECT network, scope, asn FROM network_blocks WHERE ? IN (SELECT value FROM json_each(hunters))',
  ).all(hunter);
  for (const { network } of blocks) endBlock(gatherer, network);
  const sites = sitesByHunter(gatherer);
  for (const scope of new Map(blocks.map((block) => [block.scope, block])).values())
    new ScopeJudgement(gatherer, scope, sites).carryOut();
}
