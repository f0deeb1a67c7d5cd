import { isWithin, parseBlockTarget } from '@bad-ips/core/net/target';
import { sql } from '@bad-ips/core/platform/database';
import {
  type AccountUse,
  type Cover,
  exemptionsOf,
  fleetCover,
  isBlocked,
  type LoggedLine,
  MOST_LINES,
  ownCover,
  type Why,
} from '@bad-ips/core/protocol/why';
import { configuredAllowed } from '@bad-ips/core/trust/allow-list';
import { hunterConditions, ownLists } from '../members/conditions.ts';
import type { Gatherer } from '../gatherer.ts';

function coversIn({ db, now }: Gatherer, table: 'local_blocks' | 'observed_blocks', target: string): Cover[] {
  return sql<Pick<Cover, 'target' | 'service' | 'reason' | 'until'> & { hunter: string }>(
    db,
    `SELECT target, hunter, service, reason, max(until) AS until FROM ${table}
     WHERE target = ? AND until > ? GROUP BY hunter`,
  )
    .all(target, now())
    .map((block) => ownCover(block, [block.hunter]));
}

/** What the whole fleet does with an address, a prefix or an AS. */
export function whyOnFleet(gatherer: Gatherer, address: string): Why {
  const { db, config, entries } = gatherer;
  const target = parseBlockTarget(address);
  const lists = ownLists(gatherer);
  const why = {
    address,
    paused: entries.isPaused(),
    by: [
      ...coversIn(gatherer, 'local_blocks', target),
      ...lists.flatMap(({ hunter, prefixes }) =>
        prefixes
          .filter((block) => isWithin(block.target, address))
          .map((block) => ownCover({ ...block, service: 'manual' }, [hunter])),
      ),
      ...entries.covering(address).map(fleetCover),
    ],
    allowedBy: [
      ...exemptionsOf(address, [...entries.allowed(), ...configuredAllowed(config)], 'all'),
      ...lists.flatMap(({ hunter, allowed }) => {
        const own = allowed.map(({ reason, ...each }) => ({ ...each, why: `on that host's allow list (${reason})` }));
        return exemptionsOf(address, own, [hunter]);
      }),
    ],
    observed: coversIn(gatherer, 'observed_blocks', target).map(({ enforcedBy: _, lift: __, ...rest }) => rest),
    accounts: sql<AccountUse>(
      db,
      `SELECT user AS name, sum(kind != 'success') AS failures, sum(kind = 'success') AS logins FROM evidence
       WHERE target = ? AND user IS NOT NULL GROUP BY user ORDER BY failures DESC, name LIMIT ${MOST_LINES}`,
    ).all(target),
    lines: sql<LoggedLine>(
      db,
      `SELECT at, hunter, rule, kind, line FROM evidence WHERE target = ? ORDER BY at DESC, id DESC LIMIT ${MOST_LINES}`,
    ).all(target),
  };
  const hunters = hunterConditions(gatherer).map(({ name }) => name);
  return { blocked: isBlocked(why, hunters), ...why };
}
