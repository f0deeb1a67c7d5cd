import { MAX_BATCH_LENGTH, type Reply } from '@bad-ips/core/protocol/batch';
import type { FeedMessage } from '@bad-ips/core/protocol/feed';
import { unseal, verifyingKey } from '@bad-ips/core/protocol/signing';
import { unsealFrom } from '../members/signatures.ts';
import type { DecisionParts } from '../orders/decisions.ts';
import { type Decision, recoverDecision } from '../orders/decisions.ts';
import type { State } from '../store/state.ts';
import type { EventParts } from './events.ts';
import { storeEvents } from './events.ts';
import { batchSchema, type CheckedBatch } from './schema.ts';

export type Receipt = Pick<Reply, 'serial' | 'stored' | 'diverged'> & { newEvents: number };

export type BatchParts = Pick<State, 'keys'> & EventParts & DecisionParts;

/** The batch in a job, if an enrolled hunter signed it. Anything else is set aside. */
export function openBatch(parts: Pick<State, 'members' | 'setAside'>, job: unknown): CheckedBatch | undefined {
  const { from, message } = (job ?? {}) as { from?: unknown; message?: unknown };
  const refuse = (why: string): undefined => {
    parts.setAside.add(typeof from === 'string' ? from : undefined, why, typeof message === 'string' ? message : job);
  };
  if (typeof from !== 'string' || typeof message !== 'string') return refuse('not a batch');
  if (message.length > MAX_BATCH_LENGTH) return refuse('oversized');
  const member = parts.members.active(from);
  if (member?.role !== 'hunter') return refuse('not an enrolled hunter');
  const body = unsealFrom(parts, member, 'batch', message);
  if (body === undefined) return refuse('bad signature or unknown version');
  const { data } = batchSchema.safeParse(body);
  return data?.hunter === from ? data : refuse('malformed batch');
}

function recoverDecisions(parts: BatchParts, messages: readonly string[]): void {
  const ownKey = verifyingKey(parts.keys.publicKey);
  for (const message of messages) {
    const decision = (unseal(ownKey, 'feed', message) as FeedMessage | undefined)?.decision;
    if (decision) recoverDecision(parts, decision as Decision);
  }
}

function storeNewEvents(parts: BatchParts, batch: CheckedBatch): { stored: number; newEvents: number } {
  const { members } = parts;
  const { hunter, outbox } = batch;
  const before = members.storedFrom(hunter, outbox);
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
  storeEvents(parts, hunter, fresh);
  members.noteStored(hunter, outbox, stored);
  if (before === 0) members.forgetOldOutboxes(hunter);
  return { stored, newEvents: fresh.length };
}

/** Stores what is new in a batch. Taking one twice changes nothing. */
export function takeBatch(parts: BatchParts, batch: CheckedBatch): Receipt {
  const { feed, members } = parts;
  return feed.transact(() => {
    // Decisions come first: evidence sent again after a restore must not bring a lifted block back.
    if (batch.decisions.length > 0) recoverDecisions(parts, batch.decisions);
    const member = members.active(batch.hunter);
    const diverged = !feed.holds(batch.applied);
    if (!member) return { serial: 0, stored: batch.after, diverged, newEvents: 0 };
    if (batch.serial > member.serial) {
      members.noteReport(batch.hunter, batch.serial, diverged ? 0 : batch.applied.seq, batch.status);
      // A hunter that was enrolled again signs with its previous key until it has the new token.
      const publicKey = member.previous_key ?? member.public_key;
      if (batch.status.guards) feed.put({ kind: 'signer', key: member.name, publicKey });
    }
    return { serial: Math.max(batch.serial, member.serial), diverged, ...storeNewEvents(parts, batch) };
  });
}
