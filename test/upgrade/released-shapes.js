// What the release needs of each message. It skips added fields, and kinds that it does not know. Never loosen these.
import { z } from 'zod';

const count = z.int().nonnegative();
const token = z.string().regex(/^[\w-]{0,40}$/);
const name = z.string().regex(/^[\w./:-]{1,100}$/);
const target = z.string().max(64);
const line = z.string().max(400);
const prefixes = z.array(z.string());
const position = { seq: count, id: token };

/** One of these shapes, chosen by `field`, or else a kind that came later. */
function oneOf(field, common, shapes) {
  const known = Object.entries(shapes).map(([kind, own]) => z.object({ [field]: z.literal(kind), ...common, ...own }));
  return z.union([...known, z.object({ [field]: z.string().refine((kind) => !(kind in shapes)) })]);
}

const event = oneOf(
  'type',
  { at: count },
  {
    finding: {
      ip: z.union([z.ipv4(), z.ipv6()]),
      service: name,
      rule: name,
      kind: z.enum(['failure', 'probe', 'success', 'request']),
      weight: z.number().min(0).max(1000),
      user: z.string().max(64).optional(),
      unknownUser: z.boolean().optional(),
      forgeable: z.boolean().optional(),
      observed: z.boolean().optional(),
      line: line.optional(),
    },
    block: { until: count, target, service: name, rule: name, reason: z.string() },
    unblock: { target },
    traffic: { totals: z.object({ visitors: z.array(z.tuple([target, z.array(z.number())], z.unknown())) }) },
  },
);

export const batch = z.object({
  hunter: z.string(),
  nonce: token,
  serial: count,
  outbox: token,
  after: count,
  events: z.array(z.tuple([count, event])).max(1000),
  applied: z.object(position),
  wantsSnapshot: z.boolean(),
  decisions: z.array(z.string()).max(500),
  status: z.object({
    version: z.string().max(40),
    firewall: z.string().max(40),
    firewallError: line.optional(),
    outboxDepth: count,
    clockOffset: z.number(),
    propagationTime: z.number().min(0).optional(),
  }),
});

export const reply = z.object({
  nonce: token,
  now: count,
  serial: count,
  stored: count,
  head: count,
  diverged: z.boolean(),
  snapshot: z.object({ ...position, pages: z.array(z.string()) }).optional(),
});

export const entry = oneOf(
  'kind',
  { key: z.string(), until: z.number().optional() },
  {
    block: {
      until: z.number(),
      origin: z.enum(['review', 'operator']),
      service: z.string(),
      reason: z.string(),
      confidence: z.number(),
      flagged: z.boolean(),
    },
    allow: { prefixes, reason: z.string() },
    network: { until: z.number(), prefixes, reason: z.string(), drop: z.boolean() },
    crawler: { prefixes },
    proxy: { prefixes },
    pause: {},
    lift: { at: z.number() },
  },
);

export const feedMessage = z.object({
  ...position,
  previous: token,
  at: count,
  changes: z.array(oneOf('op', {}, { put: { entry }, remove: { kind: z.string(), key: z.string() } })),
});
