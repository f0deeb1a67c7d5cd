import { sql } from '@bad-ips/core/platform/database';
import { MAX_BATCH_LENGTH, type Reply } from '@bad-ips/core/protocol/batch';
import type { FeedMessage } from '@bad-ips/core/protocol/feed';
import { unseal, verifyingKey } from '@bad-ips/core/protocol/signing';
import { activeMember, unsealFrom } from '../members/conditions.ts';
import type { Gatherer } from '../gatherer.ts';
import { type Decision, recoverDecision } from '../orders/decisions.ts';
import { storeEvents } from './events.ts';
import { batchSchema, type CheckedBatch } from './schema.ts';
import { setAside } from '../store/set-aside.ts';

/** Only a reinstall makes a new outbox, so a hunter with more is making them up. */
const OUTBOXES_KEPT = 100;

export type Receipt = Pick<Reply, 'serial' | 'stored' | 'diverged'> & { newEvents: number };

/** The batch in a job, if an enrolled hunter signed it. Anything else is set aside. */
export function openBatch(gatherer: Gatherer, job: unknown): CheckedBatch | undefined {
  const { from, message } = (job ?? {}) as { from?: unknown; message?: unknown };
  const refuse = (why: string): undefined => {
    setAside(gatherer, typeof from === 'string' ? from : undefined, why, typeof message === 'string' ? message : job);
  };
  if (typeof from !== 'string' || typeof message !== 'string') return refuse('not a batch');
  if (message.length > MAX_BATCH_LENGTH) return refuse('oversized');
  const member = activeMember(gatherer, from);
  if (member?.role !== 'hunter') return refuse('not an enrolled hunter');
  const body = unsealFrom(gatherer, member, 'batch', message);
  if (body === undefined) return refuse('bad signature or unknown version');
  const { data } = batchSchema.safeParse(body);
  return data?.hunter === from ? data : refuse('malformed batch');
}

function recoverDecisions(gatherer: Gatherer, messages: readonly string[]): void {
  const ownKey = verifyingKey(gatherer.keys.publicKey);
  for (const message of messages) {
    const decision = (unseal(ownKey, 'feed', message) as FeedMessage | undefined)?.decision;
    if (decision) recoverDecision(gatherer, decision as Decision);
  }
}

function storeNewEvents(gatherer: Gatherer, batch: CheckedBatch): { stored: number; newEvents: number } {
  const { db } = gatherer;
  const { hunter, outbox } = batch;
  const select = sql<{ stored: number }>(db, 'SELECT stored FROM outboxes WHERE hunter = ? AND id = ?');
  const before = select.get(hunter, outbox)?.stored ?? 0;
  // The hunter believes in events that are not here. The reply makes it go back for them first.
  if (batch.after > before) return { stored: before, newEvents: 0 };

  let stored = before;
  const fresh: unknown[] = [];
  for (const [seq, event] of batch.events) {
    if (seq <= stored) continue;
    stored = seq;
    fresh.push(event);
  }
  if (fresh.length === 0) return { stored, newEvents: 0 };
  storeEvents(gatherer, hunter, fresh);
  const save = 'INSERT OR REPLACE INTO outboxes (hunter, id, stored, used_at) VALUES (?, ?, ?, ?)';
  sql(db, save).run(hunter, outbox, stored, gatherer.now());
  if (before === 0) {
    sql(
      db,
      `DELETE FROM outboxes WHERE hunter = :hunter
         AND id NOT IN (SELECT id FROM outboxes WHERE hunter = :hunter ORDER BY used_at DESC LIMIT ${OUTBOXES_KEPT})`,
    ).run({ hunter });
  }
  return { stored, newEvents: fresh.length };
}

/** Stores what is new in a batch. Taking one twice changes nothing. */
export function takeBatch(gatherer: Gatherer, batch: CheckedBatch): Receipt {
  const { db, feed } = gatherer;
  return feed.transact(() => {
    // Decisions come first: evidence sent again after a restore must not bring a lifted block back.
    if (batch.decisions.length > 0) recoverDecisions(gatherer, batch.decisions);
    const member = activeMember(gatherer, batch.hunter);
    const diverged = !feed.holds(batch.applied);
    if (!member) return { serial: 0, stored: batch.after, diverged, newEvents: 0 };
    if (batch.serial > member.serial) {
      const update = 'UPDATE members SET serial = ?, last_seen = ?, applied_seq = ?, status = ? WHERE name = ?';
      const applied = diverged ? 0 : batch.applied.seq;
      sql(db, update).run(batch.serial, gatherer.now(), applied, JSON.stringify(batch.status), batch.hunter);
    }
    return { serial: Math.max(batch.serial, member.serial), diverged, ...storeNewEvents(gatherer, batch) };
  });
}
