import type { Config } from '@bad-ips/core/config/schema';
import { hostNameOf } from '@bad-ips/core/net/host-name';
import {
  asNumberOf,
  checkBlockIsSafe,
  checkBlockWidth,
  enclosing,
  isHostTarget,
  parseAllowTarget,
  parseBlockTarget,
} from '@bad-ips/core/net/target';
import type { OrderOptions, OrderResult } from '@bad-ips/core/protocol/orders';
import { UserError } from '@bad-ips/core/text/user-error';
import { AllowList } from '@bad-ips/core/trust/allow-list';
import { addressesOf, checkRoomFor } from '@bad-ips/core/trust/named-hosts';
import { allowedOnHost } from '../blocking/desired-set.ts';
import { readMeta, writeMeta } from '../store/meta.ts';
import type { HunterStore } from '../store/state.ts';

/** An operator's orders for this host alone. The caller runs each in a transaction. */
export interface Host {
  config: Config;
  state: HunterStore;
}

function localTarget(target: string): string {
  if (asNumberOf(target)) throw new UserError(`only the gatherer knows the prefixes of ${target}; run this there`);
  return target;
}

const bulkAllowLists = new WeakMap<OrderOptions, AllowList>();

/** It takes milliseconds to build, so a file's orders share one. */
function allowListFor({ config, state }: Host, options: OrderOptions): AllowList {
  const list = bulkAllowLists.get(options) ?? new AllowList(allowedOnHost(config, state));
  if (options.bulk) bulkAllowLists.set(options, list);
  return list;
}

export function block({ config, state }: Host, text: string, options: OrderOptions): OrderResult {
  const { actor, reason = `by ${actor}`, duration = config.gatherer.confident_block_time, force = false } = options;
  const target = localTarget(parseBlockTarget(text));
  checkBlockWidth(target, force);
  const why = allowListFor({ config, state }, options).why(target);
  if (why) throw new UserError(`${target} is never blocked: ${why}`);
  if (!force) checkBlockIsSafe([target], options.operatorAddresses ?? []);
  const at = Date.now();
  const own = { target, service: 'manual', reason, at, until: at + duration };
  state.own.add(own);
  if (isHostTarget(target)) state.outbox.add({ type: 'block', scope: 'all', rule: 'manual/block', ...own });
  return { target, until: state.own.latest(target)?.until, lifted: [] };
}

function lift(state: HunterStore, target: string): string[] {
  const at = Date.now();
  const lifted = [...new Set([...state.own.lift(target, at), ...state.serviceBlocks.lift(target, at)])];
  for (const each of lifted.filter(isHostTarget)) state.outbox.add({ type: 'unblock', at, target: each });
  return lifted;
}

export function unblock({ state }: Host, text: string, { bulk }: OrderOptions): OrderResult {
  const target = localTarget(parseBlockTarget(text));
  const lifted = lift(state, target);
  if (bulk) return { target, lifted };
  const own = enclosing(target).filter((each) => (state.own.latest(each)?.until ?? 0) > Date.now());
  const coveredBy = [...new Set([...own, ...state.mirror.entries.covering(target).map(({ key }) => key)])];
  return { target, lifted, coveredBy };
}

export function allow(
  { state }: Host,
  text: string,
  { actor, reason = `by ${actor}`, duration, resolved }: OrderOptions,
): OrderResult {
  const target = localTarget(parseAllowTarget(text));
  const until = duration && Date.now() + duration;
  const isName = hostNameOf(target) !== undefined;
  const prefixes = isName ? addressesOf(target, resolved) : [target];
  if (isName) {
    checkRoomFor(
      target,
      state.own.allowed().map((each) => each.target),
    );
    writeMeta(state.db, 'resolved', { ...readMeta(state.db, 'resolved'), [target]: prefixes });
  }
  state.own.allow({ target, reason, until });
  return { target, until, lifted: prefixes.flatMap((each) => lift(state, each)) };
}

export function disallow({ state }: Host, text: string): OrderResult {
  const target = parseAllowTarget(text);
  if (!state.own.disallow(target)) throw new UserError(`${target} is not on this host's own allow list`);
  return { target, lifted: [] };
}
