import { canonicalAddress } from '@bad-ips/core/net/address';
import { canonicalPrefix } from '@bad-ips/core/net/prefix';
import { isWidened } from '@bad-ips/core/net/shared';
import { isHostTarget } from '@bad-ips/core/net/target';
import {
  MAX_BATCH_EVENTS,
  MAX_KEPT_DECISIONS,
  MAX_LINE_LENGTH,
  MAX_OWN_ENTRIES,
  MAX_REPORTED_SOURCES,
  MAX_USER_LENGTH,
} from '@bad-ips/core/protocol/batch';
import { FINDING_KINDS, SCOPES } from '@bad-ips/core/protocol/finding';
import { MAX_REPORTED_OVERRIDES } from '@bad-ips/core/protocol/policy';
import { SIEGE_PATH, SIEGE_PATTERNS, SITE_NAME } from '@bad-ips/core/protocol/siege';
import { z } from 'zod';

/** A signature shows who sent a batch, not that the sender is honest, so every field is bounded. */
const count = z.int().nonnegative();
const token = z.string().regex(/^[\w-]{0,40}$/);
const name = z.string().regex(/^[\w./:-]{1,100}$/);
/** A hunter of an earlier version does block such a /64. That is recorded, and never reviewed. */
export const hostTarget = z
  .string()
  .max(64)
  .refine((target) => isHostTarget(target) || (isWidened(target) && canonicalPrefix(target) === target));

const text = z.string().max(MAX_LINE_LENGTH);
const localBlock = {
  at: count,
  until: count,
  target: hostTarget,
  service: name,
  rule: name,
  scope: z.enum(SCOPES).default('all'),
  reason: z.string().transform((reason) => reason.slice(0, MAX_LINE_LENGTH)),
};
const ownEntry = z.object({
  target: text.refine((each) => canonicalPrefix(each) === each),
  reason: text,
  until: count,
});

export const eventSchema = z.discriminatedUnion('type', [
  z.object({
    type: z.literal('finding'),
    at: count,
    ip: z.string().refine((ip) => canonicalAddress(ip) === ip),
    service: name,
    rule: name,
    kind: z.enum(FINDING_KINDS),
    weight: z.number().min(0).max(1000),
    traits: count.optional(),
    user: z.string().max(MAX_USER_LENGTH).optional(),
    unknownUser: z.boolean().optional(),
    forgeable: z.boolean().optional(),
    observed: z.boolean().optional(),
    line: z.string().max(MAX_LINE_LENGTH).default(''),
  }),
  z.object({ type: z.literal('block'), ...localBlock }),
  z.object({ type: z.literal('observed'), ...localBlock }),
  z.object({
    type: z.literal('own-lists'),
    at: count,
    allowed: z.array(ownEntry.partial({ until: true })).max(MAX_OWN_ENTRIES),
    prefixes: z.array(ownEntry).max(MAX_OWN_ENTRIES),
  }),
  z.object({
    type: z.literal('notice'),
    at: count,
    since: count,
    target: hostTarget,
    service: name,
    user: z.string().max(MAX_USER_LENGTH).optional(),
    failures: count,
    period: count.optional(),
  }),
  z.object({
    type: z.literal('siege'),
    at: count,
    until: count,
    site: z.string().regex(SITE_NAME),
    pattern: z.enum(SIEGE_PATTERNS),
    path: z.string().regex(SIEGE_PATH),
    addresses: count,
  }),
  z.object({ type: z.literal('unblock'), at: count, target: hostTarget }),
  z.object({ type: z.literal('traffic'), at: count, totals: z.unknown() }),
]);

export const batchSchema = z.object({
  hunter: z.string(),
  nonce: token,
  serial: count,
  outbox: token,
  after: count,
  // Checked one by one, so that a bad event, or one from a later version, does not cost the others.
  events: z.array(z.tuple([count, z.unknown()])).max(MAX_BATCH_EVENTS),
  applied: z.object({ seq: count, id: token }),
  wantsSnapshot: z.boolean(),
  takesPushes: z.boolean().optional(),
  decisions: z.array(z.string()).max(MAX_KEPT_DECISIONS),
  status: z.object({
    version: z.string().max(40),
    firewall: z.string().max(40),
    firewallError: text.optional(),
    cannotBlock: text.optional(),
    dryRun: z.boolean().optional(),
    sources: z
      .array(
        z.object({ source: text, error: text.optional(), lines: count, recognised: count, cutOff: count.optional() }),
      )
      .max(MAX_REPORTED_SOURCES)
      .optional(),
    policy: z
      .object({ id: text, error: text.optional(), overridden: z.array(text).max(MAX_REPORTED_OVERRIDES) })
      .optional(),
    guards: z.boolean().optional(),
    outboxDepth: count,
    clockOffset: z.number(),
    propagationTime: z.number().min(0).optional(),
  }),
});

export type CheckedBatch = z.infer<typeof batchSchema>;
export type CheckedEvent = z.infer<typeof eventSchema>;
