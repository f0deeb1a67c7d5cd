import type { KeyObject } from 'node:crypto';
import { type Purpose, unseal, verifyingKey } from '@bad-ips/core/protocol/signing';
import type { Member } from '../store/members.ts';
import type { State } from '../store/state.ts';

const keyObjects = new Map<string, KeyObject>();

function unsealWith(publicKey: string, purpose: Purpose, message: unknown): unknown {
  const key = keyObjects.get(publicKey) ?? verifyingKey(publicKey);
  keyObjects.set(publicKey, key);
  return unseal(key, purpose, message);
}

/** The body of a message that this member signed, or undefined. */
export function unsealFrom(
  { members }: Pick<State, 'members'>,
  member: Member,
  purpose: Purpose,
  message: unknown,
): unknown {
  const body = unsealWith(member.public_key, purpose, message);
  if (member.previous_key === null) return body;
  if (body === undefined) return unsealWith(member.previous_key, purpose, message);
  members.forgetPreviousKey(member.name);
  return body;
}
