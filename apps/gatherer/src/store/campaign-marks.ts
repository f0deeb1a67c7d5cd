import { TRAIT } from '@bad-ips/core/protocol/traits';
import type { Count } from './figures.ts';
import { notDoubted } from './members.ts';
import { Tables } from './tables.ts';

/** Evidence has no index by time, so only this many of its latest rows are searched. */
const MOST_SEARCHED = 200_000;
const MOST_SERVICES = 10;

interface MarkedService {
  service: string;
  since: number;
  at: number;
  addresses: number;
  hunters: string[];
  /** The latest hundred addresses, the latest first. */
  members: string[];
}

/** The evidence that marks an address as part of a campaign. */
export class CampaignMarks extends Tables {
  /** The latest first. */
  byService(since: number, hunter: string | undefined): MarkedService[] {
    const rows = this.sql<Omit<MarkedService, 'hunters' | 'members'> & Record<'hunters' | 'members', string>>(
      `WITH marks AS MATERIALIZED (
         SELECT service, target, hunter, at FROM evidence
         WHERE id > (SELECT max(id) FROM evidence) - ${MOST_SEARCHED} AND traits & ${TRAIT.campaign} AND at > :since
           AND hunter = coalesce(:hunter, hunter) AND counts AND ${notDoubted('at')})
       SELECT service, min(at) AS since, max(at) AS at, count(DISTINCT target) AS addresses,
         json_group_array(DISTINCT hunter ORDER BY hunter) AS hunters,
         (SELECT json_group_array(target) FROM (
            SELECT target FROM marks WHERE service = each.service GROUP BY target ORDER BY max(at) DESC LIMIT 100)) AS members
       FROM marks AS each GROUP BY service ORDER BY 3 DESC LIMIT ${MOST_SERVICES}`,
    ).all({ since, hunter: hunter ?? null });
    return rows.map((row) => ({ ...row, hunters: JSON.parse(row.hunters), members: JSON.parse(row.members) }));
  }

  /** The three accounts that most of these targets failed at. A mark itself names none. */
  accountsTried(targets: string[], service: string): Count[] {
    return this.sql<Count>(
      `SELECT user AS name, count(DISTINCT target) AS count FROM evidence
       WHERE target IN (SELECT value FROM json_each(?)) AND service = ? AND kind = 'failure' AND user IS NOT NULL
       GROUP BY user ORDER BY count DESC, name LIMIT 3`,
    ).all(JSON.stringify(targets), service);
  }
}
