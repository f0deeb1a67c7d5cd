import { randomUUID } from 'node:crypto';
import { hostNameOf } from '@bad-ips/core/net/host-name';
import { asNumberOf, isHostTarget } from '@bad-ips/core/net/target';
import type { MemberRole } from '@bad-ips/core/protocol/token';
import { putFleetBlock } from '../blocks/fleet-blocks.ts';
import { type LiftParts, liftBlocks } from '../blocks/lift.ts';
import type { WithdrawParts } from '../members/withdraw.ts';
import { withdrawHunter } from '../members/withdraw.ts';
import { blockAs, releaseNetwork } from '../networks/overrule.ts';
import type { State } from '../store/state.ts';
import { pause, resume } from './pause.ts';
import { changePolicy, type PolicyChange } from './policy-change.ts';

export type DecisionParts = LiftParts & WithdrawParts & Pick<State, 'meta'>;

type Order = { target: string; reason?: string } & (
  | { action: 'block' | 'confirm'; until: number }
  | { action: 'allow'; prefixes: string[]; until?: number }
  | PolicyChange
  | { action: 'enroll'; role: MemberRole; publicKey: string; salt: string }
  | { action: 'pause'; until?: number }
  | { action: 'unblock' | 'disallow' | 'resume' | 'revoke' }
);

/** An operator's order with all that is needed to carry it out again on a gatherer restored from a backup. */
export type Decision = Order & { id: string; at: number; actor: string };

function lift(
  parts: DecisionParts,
  { target, at }: Decision,
  prefixes: string[],
  endedBy: 'unblock' | 'allow',
): string[] {
  const released = !hostNameOf(target) && !isHostTarget(target) && releaseNetwork(parts, target) ? [target] : [];
  return [...new Set([...released, ...prefixes.flatMap((prefix) => liftBlocks(parts, prefix, at, endedBy))])];
}

/** Gives the targets whose blocks ended. */
function carryOut(parts: DecisionParts, decision: Decision): string[] {
  const { audit, entries, feed, members } = parts;
  const { target, at, actor } = decision;
  const asn = asNumberOf(target);
  const reason = decision.reason ?? `by ${actor}`;
  switch (decision.action) {
    case 'block':
    case 'confirm': {
      const { until } = decision;
      const service = entries.get('block', target)?.service ?? 'manual';
      if (asn) blockAs(parts, asn, until, reason);
      else
        putFleetBlock(parts, {
          key: target,
          until,
          origin: 'operator',
          service,
          reason,
          confidence: 100,
          flagged: false,
        });
      return [];
    }
    case 'unblock': {
      const lifted = lift(parts, decision, asn ? [] : [target], 'unblock');
      for (const each of lifted) audit.noteFalsePositive(each, at);
      return lifted;
    }
    case 'allow': {
      const { prefixes, until } = decision;
      feed.put({ kind: 'allow', key: target, prefixes, reason, ...(until && { until }) });
      // An AS has too many prefixes to lift one by one; its holes in the firewall do the same.
      return lift(parts, decision, asn ? [] : prefixes, 'allow');
    }
    case 'disallow':
      feed.remove('allow', target);
      return [];
    case 'pause':
      pause(feed, decision.until);
      return [];
    case 'resume':
      resume(feed);
      return [];
    case 'apply-policy':
    case 'undo-policy':
      changePolicy(parts, decision);
      return [];
    case 'enroll':
      members.enroll(decision);
      return [];
    case 'revoke':
      members.revoke(target, at);
      return withdrawHunter(parts, target);
  }
}

/**
 * A file's orders share the caller's feed message, and hunters keep no copy of them: they would push out the few
 * decisions, such as a revocation, that nothing else can bring back.
 */
function record(parts: DecisionParts, decision: Decision, bulk = false): string[] {
  const { audit, feed } = parts;
  return feed.transact(() => {
    const ended = carryOut(parts, decision);
    const seq = feed.head().seq + 1;
    if (!bulk) feed.cut(decision);
    audit.record(decision, seq);
    return ended;
  });
}

/** Carries out a checked order, audits it, and gives the targets whose blocks ended. */
export function decide(parts: DecisionParts, actor: string, order: Order, bulk = false): string[] {
  return record(parts, { ...order, id: randomUUID(), at: parts.now(), actor }, bulk);
}

/** Carries out a decision that a hunter kept, unless it is known, or a later one about the same target is. */
export function recoverDecision(parts: DecisionParts, decision: Decision): void {
  const { audit, config, log, now } = parts;
  // Past the audit trail's age, a known decision would look lost.
  if (decision.at < now() - config.gatherer.history_retention) return;
  if (audit.covers(decision)) return;
  record(parts, decision);
  log.warn(`recovered a decision that this database had lost: ${decision.action} ${decision.target}`);
}
