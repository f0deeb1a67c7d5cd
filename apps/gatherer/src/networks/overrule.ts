import { toPrefix } from '@bad-ips/core/net/prefix';
import { withoutShared } from '@bad-ips/core/net/shared';
import { asNumberOf, isWithin } from '@bad-ips/core/net/target';
import { UserError } from '@bad-ips/core/text/user-error';
import type { WithFeed } from '../feed/feed.ts';
import { spanOf } from '../intel/routing/route-key.ts';
import type { State } from '../store/state.ts';
import type { JudgementParts } from './verdicts.ts';
import { ScopeJudgement } from './verdicts.ts';
import { sitesByHunter } from './visitors.ts';

/** How an operator's word changes the blocks on networks. */

/** An operator blocks a whole AS. Throws a UserError if its prefixes are unknown. */
export function blockAs(parts: JudgementParts, asn: number, wanted: number, reason: string): void {
  const { config, entries, feed, networkBlocks, routing } = parts;
  const key = `AS${asn}`;
  const prefixes = withoutShared(routing.prefixesOf(asn));
  if (prefixes.length === 0) throw new UserError(`no prefix of ${key} is known`);
  const until = Math.max(wanted, entries.get('network', key)?.until ?? 0);
  feed.put({ kind: 'network', key, until, prefixes, reason, drop: config.robots.drop });
  networkBlocks.put(key, { scope: null, asn, hunters: [], spared: [], until });
}

function endBlock({ feed, networkBlocks }: Pick<State, 'networkBlocks'> & WithFeed, network: string): boolean {
  networkBlocks.forget(network);
  return feed.remove('network', network) || feed.remove('agent', network);
}

/** Takes the prefixes inside `target` out of each name's refusal. Says whether there were any. */
function releaseNames(parts: Pick<State, 'entries' | 'networkBlocks'> & WithFeed, target: string): boolean {
  let released = false;
  for (const entry of parts.entries.list('agent')) {
    const prefixes = entry.prefixes.filter((prefix) => !isWithin(target, prefix));
    if (prefixes.length === entry.prefixes.length) continue;
    if (prefixes.length > 0) parts.feed.put({ ...entry, prefixes });
    else endBlock(parts, entry.key);
    released = true;
  }
  return released;
}

/**
 * An operator unblocks or allows an AS or a prefix. Says whether a network, or a name in it, was refused.
 * Its badness goes too, or the next request would block it again.
 */
export function releaseNetwork(
  parts: Pick<State, 'entries' | 'networkBlocks' | 'visitors'> & WithFeed,
  target: string,
): boolean {
  const { networkBlocks, visitors } = parts;
  const asn = asNumberOf(target);
  const { first, size } = asn ? { first: 0, size: 0 } : spanOf(toPrefix(target));
  visitors.withdrawNetwork({ asn: asn ?? null, first, size });
  const hadNames = !asn && releaseNames(parts, target);
  return (
    networkBlocks
      .all()
      .filter((block) => (asn ? block.asn === asn : isWithin(target, block.network)))
      .map(({ network }) => endBlock(parts, network))
      .includes(true) || hadNames
  );
}

/** Takes back the badness that a revoked hunter reported, and the blocks that cannot stand without it. */
export function withdrawTraffic(parts: JudgementParts, hunter: string): void {
  parts.visitors.withdrawHunter(hunter);
  const blocks = parts.networkBlocks.witnessedBy(hunter);
  for (const { network } of blocks) endBlock(parts, network);
  const sites = sitesByHunter(parts);
  for (const scope of new Map(blocks.map((block) => [block.scope, block])).values())
    new ScopeJudgement(parts, scope, sites).carryOut();
}
