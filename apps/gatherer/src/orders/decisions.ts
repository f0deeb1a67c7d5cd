import { randomUUID } from 'node:crypto';
import { asNumberOf, isHostTarget } from '@bad-ips/core/net/target';
import { sql } from '@bad-ips/core/platform/database';
import type { MemberRole } from '@bad-ips/core/protocol/token';
import { putFleetBlock } from '../blocks/fleet-blocks.ts';
import { liftBlocks } from '../blocks/lift.ts';
import { withdrawHunter } from '../members/withdraw.ts';
import type { Gatherer } from '../gatherer.ts';
import { blockAs, releaseNetwork } from '../ingest/traffic.ts';

type Order = { target: string; reason?: string } & (
  | { action: 'block' | 'confirm'; until: number }
  | { action: 'allow'; prefixes: string[]; until?: number }
  | { action: 'enroll'; role: MemberRole; publicKey: string; salt: string }
  | { action: 'unblock' | 'disallow' | 'pause' | 'resume' | 'revoke' }
);

/** An operator's order with all that is needed to carry it out again on a gatherer restored from a backup. */
export type Decision = Order & { id: string; at: number; actor: string };

function lift(
  gatherer: Gatherer,
  { target, at }: Decision,
  prefixes: string[],
  endedBy: 'unblock' | 'allow',
): string[] {
  const released = !isHostTarget(target) && releaseNetwork(gatherer, target) ? [target] : [];
  return [...new Set([...released, ...prefixes.flatMap((prefix) => liftBlocks(gatherer, prefix, at, endedBy))])];
}

/** Gives the targets whose blocks ended. */
function carryOut(gatherer: Gatherer, decision: Decision): string[] {
  const { db, feed, entries } = gatherer;
  const { target, at, actor } = decision;
  const asn = asNumberOf(target);
  const reason = decision.reason ?? `by ${actor}`;
  switch (decision.action) {
    case 'block':
    case 'confirm': {
      const { until } = decision;
      const service = entries.get('block', target)?.service ?? 'manual';
      if (asn) blockAs(gatherer, asn, until, reason);
      else
        putFleetBlock(gatherer, {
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
      const lifted = lift(gatherer, decision, asn ? [] : [target], 'unblock');
      const remember = sql(db, 'INSERT OR REPLACE INTO false_positives (target, at) VALUES (?, ?)');
      for (const each of lifted) remember.run(each, at);
      return lifted;
    }
    case 'allow': {
      const { prefixes, until } = decision;
      feed.put({ kind: 'allow', key: target, prefixes, reason, ...(until && { until }) });
      // An AS has too many prefixes to lift one by one; its holes in the firewall do the same.
      return lift(gatherer, decision, asn ? [] : prefixes, 'allow');
    }
    case 'disallow':
      feed.remove('allow', target);
      return [];
    case 'pause':
      feed.put({ kind: 'pause', key: '' });
      return [];
    case 'resume':
      feed.remove('pause', '');
      return [];
    case 'enroll':
      sql(
        db,
        `INSERT INTO members (name, role, public_key, redis_salt, enrolled_at) VALUES (:target, :role, :publicKey, :salt, :at)
         ON CONFLICT (name) DO UPDATE SET role = :role, public_key = :publicKey, redis_salt = :salt, revoked_at = NULL,
           serial = iif(revoked_at IS NULL, serial, 0),
           previous_key = iif(revoked_at IS NULL, coalesce(previous_key, public_key), NULL)`,
      ).run(decision);
      return [];
    case 'revoke':
      sql(db, 'UPDATE members SET revoked_at = ? WHERE name = ?').run(at, target);
      return withdrawHunter(gatherer, target);
  }
}

function record(gatherer: Gatherer, decision: Decision): string[] {
  const { db, feed } = gatherer;
  return feed.transact(() => {
    const ended = carryOut(gatherer, decision);
    feed.cut(decision);
    sql(
      db,
      `INSERT INTO decisions (id, at, actor, action, target, reason, feed_seq)
       VALUES (:id, :at, :actor, :action, :target, :reason, :seq)`,
    ).run({ reason: null, ...decision, seq: feed.head().seq });
    return ended;
  });
}

/** Carries out a checked order, audits it, and gives the targets whose blocks ended. */
export function decide(gatherer: Gatherer, actor: string, order: Order): string[] {
  return record(gatherer, { ...order, id: randomUUID(), at: gatherer.now(), actor });
}

/** Carries out a decision that a hunter kept, unless it is known, or a later one about the same target is. */
export function recoverDecision(gatherer: Gatherer, decision: Decision): void {
  const { db, config, log, now } = gatherer;
  // Past the audit trail's age, a known decision would look lost.
  if (decision.at < now() - config.gatherer.history_retention) return;
  if (sql(db, 'SELECT 1 FROM decisions WHERE id = :id OR (target = :target AND at > :at)').get(decision)) return;
  record(gatherer, decision);
  log.warn(`recovered a decision that this database had lost: ${decision.action} ${decision.target}`);
}
