import { isWithin, parseBlockTarget } from '@bad-ips/core/net/target';
import { listCovers } from '@bad-ips/core/protocol/list-covers';
import {
  type Cover,
  concluded,
  exemptionsOf,
  fleetCover,
  namesRefusedAt,
  ownCover,
  type Why,
} from '@bad-ips/core/protocol/why';
import { configuredAllowed } from '@bad-ips/core/trust/allow-list';
import type { WithFeed } from '../feed/feed.ts';
import { hunterConditions } from '../members/conditions.ts';
import type { HuntersBlocks } from '../store/local-blocks.ts';
import type { State } from '../store/state.ts';

function coversIn(blocks: HuntersBlocks, target: string): Cover[] {
  return blocks.on(target).map((block) => ownCover(block, [block.hunter]));
}

export type WhyParts = Pick<
  State,
  'config' | 'entries' | 'evidence' | 'localBlocks' | 'members' | 'notices' | 'now' | 'observedBlocks'
> &
  WithFeed;

/** What the whole fleet does with an address, a prefix or an AS. */
export function whyOnFleet(parts: WhyParts, address: string): Why {
  const { config, entries, evidence, localBlocks, members, observedBlocks } = parts;
  const target = parseBlockTarget(address);
  const lists = members.ownLists();
  const why = {
    address,
    paused: entries.isPaused(),
    by: [
      ...coversIn(localBlocks, target),
      ...lists.flatMap(({ hunter, prefixes }) =>
        prefixes
          .filter((block) => isWithin(block.target, address))
          .map((block) => ownCover({ ...block, service: 'manual', scope: 'all' }, [hunter])),
      ),
      ...entries.covering(address).map(fleetCover),
      ...listCovers(address, entries.each('list')),
    ],
    crawlers: namesRefusedAt(address, entries.list('agent')),
    allowedBy: [
      ...exemptionsOf(address, [...entries.allowed(), ...configuredAllowed(config)], 'all'),
      ...lists.flatMap(({ hunter, allowed }) => {
        const own = allowed.map(({ reason, ...each }) => ({ ...each, why: `on that host's allow list (${reason})` }));
        return exemptionsOf(address, own, [hunter]);
      }),
    ],
    observed: coversIn(observedBlocks, target).map(({ enforcedBy: _, lift: __, ...rest }) => rest),
    notices: parts.notices.list(target),
    accounts: evidence.accounts(target),
    lines: evidence.lastLines(target),
  };
  const hunters = hunterConditions(parts).map(({ name, status }) => ({ name, firewall: status?.firewall }));
  return concluded(why, hunters);
}
