import { hostNameOf } from '@bad-ips/core/net/host-name';
import {
  asNumberOf,
  checkBlockIsSafe,
  checkBlockWidth,
  parseAllowTarget,
  parseBlockTarget,
} from '@bad-ips/core/net/target';
import { listCovers } from '@bad-ips/core/protocol/list-covers';
import type { OrderOptions, OrderResult } from '@bad-ips/core/protocol/orders';
import { isForEver } from '@bad-ips/core/text/duration';
import { UserError } from '@bad-ips/core/text/user-error';
import { addressesOf, checkRoomFor } from '@bad-ips/core/trust/named-hosts';
import type { WithRouting } from '../intel/routing/routing.ts';
import type { DecisionParts } from './decisions.ts';
import { decide } from './decisions.ts';

/** What the command line and the dashboard may ask for. Each checks its input, and throws a UserError. */

function prefixesOf({ routing }: WithRouting, target: string): string[] {
  const asn = asNumberOf(target);
  const prefixes = asn ? routing.prefixesOf(asn) : [target];
  if (prefixes.length === 0) throw new UserError(`no prefix of ${target} is known`);
  return prefixes;
}

export function block(parts: DecisionParts, text: string, options: OrderOptions): OrderResult {
  const { actor, reason, duration = parts.config.gatherer.confident_block_time, force = false } = options;
  const target = parseBlockTarget(text);
  if (!asNumberOf(target)) checkBlockWidth(target, force);
  const why = parts.allowList().why(target) ?? (parts.entries.get('allow', target) && 'on the allow list');
  if (why) throw new UserError(`${target} is never blocked: ${why}`);
  if (!force) checkBlockIsSafe(prefixesOf(parts, target), options.operatorAddresses ?? []);
  // The latest end time wins.
  const until = Math.max(parts.now() + duration, parts.entries.get('block', target)?.until ?? 0);
  return { target, until, lifted: decide(parts, actor, { action: 'block', target, until, reason }, options.bulk) };
}

/** Turns a block with a warning flag into one of full length. */
export function confirm(parts: DecisionParts, text: string, { actor }: OrderOptions): OrderResult {
  const target = parseBlockTarget(text);
  const current = parts.entries.get('block', target);
  if (!current) {
    const narrow = parts.localBlocks.on(target).find(({ scope }) => scope === 'service');
    const hint = narrow
      ? `; its block at ${narrow.service} on ${narrow.hunter} ends by itself, and \`bad_ips block ${target}\` closes every port`
      : '';
    throw new UserError(`${target} is not blocked on the fleet${hint}`);
  }
  const until = Math.max(current.until, parts.now() + parts.config.gatherer.confident_block_time);
  const reason = `${current.reason} (confirmed by ${actor})`;
  return { target, until, lifted: decide(parts, actor, { action: 'confirm', target, until, reason }) };
}

export function unblock(parts: DecisionParts, text: string, { actor, reason, bulk }: OrderOptions): OrderResult {
  const target = parseBlockTarget(text);
  const lifted = decide(parts, actor, { action: 'unblock', target, reason }, bulk);
  if (bulk) return { target, lifted };
  const lists = listCovers(target, parts.entries.each('list')).flatMap(({ list }) => list ?? []);
  return { target, lifted, lists, coveredBy: parts.entries.covering(target).map(({ key }) => key) };
}

export function allow(
  parts: DecisionParts,
  text: string,
  { actor, reason, duration, resolved, bulk }: OrderOptions,
): OrderResult {
  const target = parseAllowTarget(text);
  const until = duration && parts.now() + duration;
  const isName = hostNameOf(target) !== undefined;
  if (isName)
    checkRoomFor(
      target,
      parts.entries.list('allow').map(({ key }) => key),
    );
  const prefixes = isName ? addressesOf(target, resolved) : prefixesOf(parts, target);
  return { target, until, lifted: decide(parts, actor, { action: 'allow', target, prefixes, until, reason }, bulk) };
}

export function disallow(parts: DecisionParts, text: string, { actor, bulk }: OrderOptions): OrderResult {
  const target = parseAllowTarget(text);
  if (!parts.entries.get('allow', target)) throw new UserError(`${target} is not on the fleet's allow list`);
  return { target, lifted: decide(parts, actor, { action: 'disallow', target }, bulk) };
}

/** Gives the time at which the pause ends by itself, if it does. */
export function setPaused(parts: DecisionParts, paused: boolean, options: OrderOptions): number | undefined {
  const { actor, reason, duration } = options;
  const until = paused && duration && !isForEver(duration) ? parts.now() + duration : undefined;
  decide(parts, actor, { target: '', reason, ...(paused ? { action: 'pause', until } : { action: 'resume' }) });
  return until;
}
