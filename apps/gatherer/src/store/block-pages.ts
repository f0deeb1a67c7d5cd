import { enclosing } from '@bad-ips/core/net/target';
import type { Scope } from '@bad-ips/core/protocol/finding';
import { Tables } from './tables.ts';

const PAGE_SIZE = 50;

export interface BlockQuery {
  view: keyof typeof VIEWS;
  search: string;
  page: number;
  /** Only the blocks that this hunter made. */
  hunter?: string;
}

export interface BlockRow {
  target: string;
  service: string;
  scope: Scope;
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
const FLEET = `SELECT id, ${COLUMNS}, 'all' AS scope, asn, country_code, NULL AS hunter, confidence, flagged FROM fleet_blocks`;
const LOCAL = `SELECT id, ${COLUMNS}, scope, asn, country_code, hunter, NULL AS confidence, 0 AS flagged FROM local_blocks`;
const NOT_ON_FLEET = 'NOT EXISTS (SELECT 1 FROM fleet_blocks WHERE target = local_blocks.target AND until > :now)';
const VIEWS = {
  all: `(${FLEET} UNION ALL ${LOCAL} WHERE ${NOT_ON_FLEET}) WHERE until > :now`,
  fleet: `(${FLEET}) WHERE until > :now`,
  flagged: `(${FLEET}) WHERE until > :now AND flagged`,
  ended: `(${FLEET}) WHERE until <= :now`,
  local: `(${LOCAL}) WHERE until > :now`,
  observed: `(SELECT rowid AS id, ${COLUMNS}, scope, NULL AS asn, NULL AS country_code, hunter, NULL AS confidence,
    0 AS flagged FROM observed_blocks) WHERE true`,
};

/** The dashboard's list of blocks, read across their three tables. */
export class BlockPages extends Tables {
  find({ view, search, page, hunter }: BlockQuery) {
    const matches = `AND (instr(target, lower(:search)) = 1 OR 'AS' || asn = upper(:search) OR country_code = upper(:search)
    OR target IN (SELECT value FROM json_each(:around))
    OR lower(:search) IN (service, lower(hunter)) OR (length(:search) > 2 AND instr(lower(reason), lower(:search))))`;
    const from = `${VIEWS[view]} ${search ? matches : ''} ${hunter ? 'AND hunter = :hunter' : ''}`;
    const values = {
      now: this.now(),
      search,
      hunter,
      around: JSON.stringify(enclosing(search)),
      offset: (page - 1) * PAGE_SIZE,
    };
    const total = this.countOf(from, values);
    const blocks = this.sql<BlockRow>(
      `SELECT target, service, scope, reason, hunter, confidence, flagged, started_at AS at, until, asn,
         country_code AS countryCode
       FROM ${from} ORDER BY ${view === 'ended' ? 'until' : '+started_at'} DESC, id DESC LIMIT ${PAGE_SIZE} OFFSET :offset`,
    ).all(values);
    return { total, pages: Math.max(1, Math.ceil(total / PAGE_SIZE)), blocks };
  }
}
