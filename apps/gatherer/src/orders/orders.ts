import { asNumberOf, checkBlockIsSafe, checkBlockWidth, parseBlockTarget, parseTarget } from '@bad-ips/core/net/target';
import type { OrderOptions, OrderResult } from '@bad-ips/core/protocol/orders';
import { UserError } from '@bad-ips/core/text/user-error';
import type { Gatherer } from '../gatherer.ts';
import { decide } from './decisions.ts';

/** What the command line and the dashboard may ask for. Each checks its input, and throws a UserError. */

function prefixesOf({ routing }: Gatherer, target: string): string[] {
  const asn = asNumberOf(target);
  const prefixes = asn ? routing.prefixesOf(asn) : [target];
  if (prefixes.length === 0) throw new UserError(`no prefix of ${target} is known`);
  return prefixes;
}

export function block(gatherer: Gatherer, text: string, options: OrderOptions): OrderResult {
  const { actor, reason, duration = gatherer.config.gatherer.confident_block_time, force = false } = options;
  const target = parseBlockTarget(text);
  if (!asNumberOf(target)) checkBlockWidth(target, force);
  const why = gatherer.allowList().why(target) ?? (gatherer.entries.get('allow', target) && 'on the allow list');
  if (why) throw new UserError(`${target} is never blocked: ${why}`);
  if (!force) checkBlockIsSafe(prefixesOf(gatherer, target), options.operatorAddresses ?? []);
  // The latest end time wins.
  const until = Math.max(gatherer.now() + duration, gatherer.entries.get('block', target)?.until ?? 0);
  return { target, until, lifted: decide(gatherer, actor, { action: 'block', target, until, reason }) };
}

/** Turns a block with a warning flag into one of full length. */
export function confirm(gatherer: Gatherer, text: string, { actor }: OrderOptions): OrderResult {
  const target = parseBlockTarget(text);
  const current = gatherer.entries.get('block', target);
  if (!current) throw new UserError(`${target} is not blocked on the fleet`);
  const until = Math.max(current.until, gatherer.now() + gatherer.config.gatherer.confident_block_time);
  const reason = `${current.reason} (confirmed by ${actor})`;
  return { target, until, lifted: decide(gatherer, actor, { action: 'confirm', target, until, reason }) };
}

export function unblock(gatherer: Gatherer, text: string, { actor, reason }: OrderOptions): OrderResult {
  const target = parseBlockTarget(text);
  const lifted = decide(gatherer, actor, { action: 'unblock', target, reason });
  return { target, lifted, coveredBy: gatherer.entries.covering(target).map(({ key }) => key) };
}

export function allow(gatherer: Gatherer, text: string, { actor, reason, duration }: OrderOptions): OrderResult {
  const target = parseTarget(text);
  const until = duration && gatherer.now() + duration;
  const prefixes = prefixesOf(gatherer, target);
  return { target, until, lifted: decide(gatherer, actor, { action: 'allow', target, prefixes, until, reason }) };
}

export function disallow(gatherer: Gatherer, text: string, { actor }: OrderOptions): OrderResult {
  const target = parseTarget(text);
  if (!gatherer.entries.get('allow', target)) throw new UserError(`${target} is not on the fleet's allow list`);
  return { target, lifted: decide(gatherer, actor, { action: 'disallow', target }) };
}

export function setPaused(gatherer: Gatherer, paused: boolean, { actor, reason }: OrderOptions): void {
  decide(gatherer, actor, { action: paused ? 'pause' : 'resume', target: '', reason });
}
