import { enclosing } from '@bad-ips/core/net/target';
import { sql } from '@bad-ips/core/platform/database';
import { isOwnHostsEntry } from '../feed/own-hosts.ts';
import type { Gatherer } from '../gatherer.ts';
import { listNetworks } from '../networks/list.ts';
import { whyOnFleet } from './why.ts';
import { lifeCycleOf } from './life-cycle.ts';
import { analysisOf } from '../review/analysis.ts';

const PAGE_SIZE = 50;

interface BlockQuery {
  view: keyof typeof VIEWS;
  search: string;
  page: number;
}

interface BlockRow {
  target: string;
  service: string;
  reason: string;
  hunter: string | null;
  confidence: number | null;
  flagged: number;
  at: number;
  until: number;
  asn: number | null;
  countryCode: string | null;
}

const COLUMNS = 'target, service, reason, started_at, until';
const FLEET = `SELECT id, ${COLUMNS}, asn, country_code, NULL AS hunter, confidence, flagged FROM fleet_blocks`;
const LOCAL = `SELECT id, ${COLUMNS}, asn, country_code, hunter, NULL AS confidence, 0 AS flagged FROM local_blocks`;
const NOT_ON_FLEET = 'NOT EXISTS (SELECT 1 FROM fleet_blocks WHERE target = local_blocks.target AND until > :now)';
const VIEWS = {
  all: `(${FLEET} UNION ALL ${LOCAL} WHERE ${NOT_ON_FLEET}) WHERE until > :now`,
  fleet: `(${FLEET}) WHERE until > :now`,
  flagged: `(${FLEET}) WHERE until > :now AND flagged`,
  ended: `(${FLEET}) WHERE until <= :now`,
  local: `(${LOCAL}) WHERE until > :now`,
  observed: `(SELECT rowid AS id, ${COLUMNS}, NULL AS asn, NULL AS country_code, hunter, NULL AS confidence, 0 AS flagged
    FROM observed_blocks) WHERE true`,
};

export function blockPage({ db, now }: Gatherer, { view, search, page }: BlockQuery) {
  const matches = `AND (instr(target, lower(:search)) = 1 OR 'AS' || asn = upper(:search) OR country_code = upper(:search)
    OR target IN (SELECT value FROM json_each(:around))
    OR lower(:search) IN (service, lower(hunter)) OR (length(:search) > 2 AND instr(lower(reason), lower(:search))))`;
  const from = `FROM ${VIEWS[view]} ${search ? matches : ''}`;
  const values = { now: now(), search, around: JSON.stringify(enclosing(search)), offset: (page - 1) * PAGE_SIZE };
  const total = sql<{ total: number }>(db, `SELECT count(*) AS total ${from}`).get(values)?.total ?? 0;
  const blocks = sql<BlockRow>(
    db,
    `SELECT target, service, reason, hunter, confidence, flagged, started_at AS at, until, asn, country_code AS countryCode
     ${from} ORDER BY ${view === 'ended' ? 'until' : '+started_at'} DESC, id DESC LIMIT ${PAGE_SIZE} OFFSET :offset`,
  ).all(values);
  return { total, pages: Math.max(1, Math.ceil(total / PAGE_SIZE)), blocks };
}

export function auditTrail({ db }: Gatherer, target?: string) {
  return sql<{ at: number; actor: string; action: string; target: string; reason: string | null }>(
    db,
    `SELECT at, actor, action, target, reason FROM decisions ${target ? 'WHERE target = :target' : ''}
     ORDER BY at DESC LIMIT 200`,
  ).all({ target });
}

export function addressPage(gatherer: Gatherer, address: string) {
  const life = lifeCycleOf(gatherer, address);
  const { target } = life;
  return {
    ...life,
    ...whyOnFleet(gatherer, address),
    flagged: gatherer.entries.get('block', target)?.flagged ?? false,
    allowed: gatherer.allowList().why(address) ?? null,
    factors: analysisOf(gatherer, target)?.factors ?? [],
    badAsn: life.asn ? gatherer.reviewer.networks.badAsn(life.asn) : null,
    evidence: sql<{ at: number; hunter: string; rule: string; kind: string; line: string }>(
      gatherer.db,
      'SELECT at, hunter, rule, kind, line FROM evidence WHERE target = ? ORDER BY at DESC LIMIT 100',
    ).all(target),
    decisions: auditTrail(gatherer, target),
  };
}

export function networkPage(gatherer: Gatherer) {
  return {
    networks: listNetworks(gatherer, 200),
    allowed: gatherer.entries.list('allow').map(({ key, reason, until, prefixes }) => ({
      target: key,
      reason,
      until,
      ...(isOwnHostsEntry(key) && { automatic: prefixes }),
    })),
  };
}
