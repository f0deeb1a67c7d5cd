import { isShared } from '@bad-ips/core/net/address';
import { addressOf } from '@bad-ips/core/net/target';
import { sql } from '@bad-ips/core/platform/database';
import type { Visitor } from '@bad-ips/scoring/networks/judge';
import {
  absorb,
  browses,
  type Counted,
  fetchesPages,
  HALF_LIVES_KEPT,
  type Site,
  siteFrom,
} from '@bad-ips/scoring/networks/visitor';
import { TRUSTED_HUNTER } from '../blocks/rate-limit.ts';
import type { Gatherer } from '../gatherer.ts';
import { Atlas, blocksAround } from './atlas.ts';

/** The latest this many settle any verdict, and bound the time that one takes. */
const MAX_JUDGED = 10_000;

export interface Sighting extends Visitor {
  hunter: string;
}

export function atlasOf({ config, routing }: Gatherer): Atlas {
  return new Atlas(config, routing);
}

export function addSighting(gatherer: Gatherer, hunter: string, target: string, seen: Counted): void {
  // Clients of NAT64 or Teredo are no network.
  if (isShared(addressOf(target))) return;
  const { db, config } = gatherer;
  // What was under way when an operator lifted the network must not block it again.
  if (seen.at <= gatherer.entries.liftedAt(target)) return;
  const atlas = atlasOf(gatherer);
  const place = atlas.placeOf(target);
  const scope = atlas.scopeOf(place);
  const before = sql<{ at: number; counts: string }>(
    db,
    'SELECT at, counts FROM visitors WHERE target = ? AND hunter = ?',
  ).get(target, hunter);
  const visitor: Counted = { at: before?.at ?? seen.at, counts: before ? JSON.parse(before.counts) : [] };
  absorb(visitor, seen, config.robots.half_life);
  sql(db, 'INSERT OR REPLACE INTO visitors VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)').run(
    target,
    hunter,
    scope,
    place.asn,
    place.key,
    place.prefix.size,
    visitor.at,
    JSON.stringify(visitor.counts.map((count) => Math.round(count * 1e5) / 1e5)),
    fetchesPages(visitor.counts) ? Number(browses(visitor.counts)) : null,
  );
  sql(db, 'INSERT OR IGNORE INTO unjudged_scopes VALUES (?, ?)').run(scope, place.asn);
}

/** Moves the visitors that had no route to the networks that they are now known to be in. */
export function placeAgain(gatherer: Gatherer): void {
  const { db } = gatherer;
  const atlas = atlasOf(gatherer);
  const unjudged = sql(db, 'INSERT OR IGNORE INTO unjudged_scopes VALUES (?, ?)');
  const move = sql(db, 'UPDATE visitors SET scope = ?, asn = ?, prefix_size = ? WHERE target = ?');
  for (const row of sql<{ target: string; scope: string }>(
    db,
    'SELECT target, scope FROM visitors WHERE asn = 0',
  ).all()) {
    const place = atlas.placeOf(row.target);
    if (place.source === 'none') continue;
    const scope = atlas.scopeOf(place);
    move.run(scope, place.asn, place.prefix.size, row.target);
    unjudged.run(scope, place.asn);
    unjudged.run(row.scope, 0);
  }
}

/** Leaves out allowed addresses, and hunters past their rate limit. */
export function sightingsIn(gatherer: Gatherer, scope: string): Sighting[] {
  const allowList = gatherer.allowList();
  return sql<{ target: string; hunter: string; route_key: number; prefix_size: number; at: number; counts: string }>(
    gatherer.db,
    `SELECT target, hunter, route_key, prefix_size, at, counts FROM visitors
     WHERE scope = :scope AND ${TRUSTED_HUNTER} ORDER BY at DESC LIMIT ${MAX_JUDGED}`,
  )
    .all({ scope, now: gatherer.now(), limit: gatherer.config.gatherer.hunter_blocks_per_hour })
    .filter(({ target }) => !allowList.why(target))
    .map(({ target, hunter, route_key, prefix_size, at, counts }) => {
      const { prefix, subnet } = blocksAround(route_key, prefix_size);
      return { target, hunter, at, counts: JSON.parse(counts), prefix, subnet };
    });
}

export function sitesByHunter({ db }: Gatherer): Map<string, Site> {
  const rows = sql<{ hunter: string; shares: string }>(
    db,
    `SELECT hunter, json_group_array(share) AS shares
     FROM (SELECT hunter, avg(browses) AS share FROM visitors WHERE browses IS NOT NULL GROUP BY hunter, scope)
     GROUP BY hunter`,
  ).all();
  return new Map(rows.map(({ hunter, shares }) => [hunter, siteFrom(JSON.parse(shares))]));
}

export function forgetOldTraffic({ db, config, now }: Gatherer): void {
  const cutOff = now() - HALF_LIVES_KEPT * config.robots.half_life;
  sql(db, 'DELETE FROM visitors WHERE at < ?').run(cutOff);
  sql(db, 'DELETE FROM network_blocks WHERE until <= ?').run(now());
  sql(db, 'DELETE FROM networks WHERE at < ? AND network NOT IN (SELECT network FROM network_blocks)').run(cutOff);
  // The busiest hunter gives way, so that one cannot push out what the others saw.
  for (;;) {
    const hunters = sql<{ hunter: string; size: number }>(
      db,
      'SELECT hunter, count(*) AS size FROM visitors GROUP BY hunter ORDER BY size DESC',
    ).all();
    const excess = hunters.reduce((sum, { size }) => sum + size, 0) - config.robots.max_visitors;
    const [busiest] = hunters;
    if (!busiest || excess <= 0) break;
    sql(
      db,
      `DELETE FROM visitors WHERE hunter = :hunter
         AND target IN (SELECT target FROM visitors WHERE hunter = :hunter ORDER BY at LIMIT :excess)`,
    ).run({ hunter: busiest.hunter, excess: Math.min(excess, Math.ceil(busiest.size / 2)) });
  }
  sql(
    db,
    `DELETE FROM networks WHERE NOT EXISTS (SELECT 1 FROM visitors WHERE scope = networks.scope)
       AND network NOT IN (SELECT network FROM network_blocks)`,
  ).run();
}
