import { addressOf, parseBlockTarget } from '@bad-ips/core/net/target';
import { sql } from '@bad-ips/core/platform/database';
import type { Gatherer } from '../gatherer.ts';
import { whyOnFleet } from './why.ts';
import { analysisOf } from '../review/analysis.ts';
import { cachedWhois } from '../intel/whois/cache.ts';
import type { Count, LifeCycle } from './model.ts';

interface Block {
  at: number;
  until: number;
  reason: string;
  asn: number | null;
  country_code: string | null;
}

const BLOCK = 'started_at AS at, until, reason, asn, country_code';

export function lifeCycleOf(gatherer: Gatherer, address: string): LifeCycle {
  const { db, now } = gatherer;
  const target = parseBlockTarget(address);
  const why = whyOnFleet(gatherer, address);
  const services = sql<Count>(
    db,
    'SELECT service AS name, count(*) AS count FROM local_blocks WHERE target = ? GROUP BY 1 ORDER BY count DESC, name',
  ).all(target);
  const firstSeen = sql<{ at: number; hunter: string }>(
    db,
    `SELECT at, hunter FROM evidence WHERE target = :target AND kind != 'success'
     UNION ALL SELECT started_at, hunter FROM local_blocks WHERE target = :target ORDER BY at LIMIT 1`,
  ).get({ target });
  const fleet = sql<Block & { feed_seq: number; confidence: number }>(
    db,
    `SELECT ${BLOCK}, feed_seq, confidence FROM fleet_blocks WHERE target = ? AND until > ?`,
  ).get(target, now());
  const blocks = sql<Block>(
    db,
    `SELECT ${BLOCK} FROM local_blocks WHERE target = :target
     UNION ALL SELECT ${BLOCK} FROM fleet_blocks WHERE target = :target ORDER BY at DESC LIMIT 1000`,
  ).all({ target });
  const reach = sql<{ confirmed: number; hunters: number }>(
    db,
    `SELECT total(applied_seq >= ?) AS confirmed, count(*) AS hunters FROM members
     WHERE role = 'hunter' AND revoked_at IS NULL`,
  );
  const [last] = blocks;
  const whois = cachedWhois(gatherer, addressOf(target));
  const review = analysisOf(gatherer, target);
  return {
    target,
    blocked: why.blocked,
    by: why.by,
    firstSeen: firstSeen ?? null,
    totalBlocks: services.reduce((sum, { count }) => sum + count, 0),
    services,
    lastBlocked: last?.at ?? null,
    expires: why.blocked ? Math.max(...why.by.map(({ until }) => until)) : null,
    asn: last?.asn ?? review?.asn ?? whois?.asn ?? null,
    countryCode: last?.country_code ?? whois?.countryCode ?? null,
    whois: whois
      ? `${whois.organization ?? whois.cidrs[0]}${whois.countryCode ? ` (${whois.countryCode})` : ''}`
      : null,
    verdict: review?.verdict ?? null,
    confidence: review?.confidence ?? fleet?.confidence ?? null,
    reason: (fleet ?? why.by[0] ?? last)?.reason ?? null,
    propagated: (fleet && reach.get(fleet.feed_seq)) ?? null,
  };
}
