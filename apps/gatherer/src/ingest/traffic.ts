import { canonicalAddress, targetOf } from '@bad-ips/core/net/address';
import { MAX_TOTALS_VISITORS, SIGNALS } from '@bad-ips/core/protocol/traffic';
import { DECLARED_NAME } from '@bad-ips/core/text/declared-name';
import { asBelieved } from '@bad-ips/scoring/networks/sightings';
import { z } from 'zod';
import type { WithRouting } from '../intel/routing/routing.ts';
import { isClaimBelieved } from '../networks/engine-claims.ts';
import { addSighting } from '../networks/visitors.ts';
import type { State } from '../store/state.ts';
import { hostTarget } from './schema.ts';

/** A newer hunter may know further signals, and an older one fewer. */
const countsSchema = z
  .array(z.number().min(0).max(1e9))
  .max(SIGNALS.length * 2)
  .transform((sent) => SIGNALS.map((_, index) => sent[index] ?? 0));

const totalsSchema = z.object({
  visitors: z
    .array(z.tuple([hostTarget, countsSchema, z.tuple([z.string().max(64), z.string().max(64)]).optional()]))
    .max(MAX_TOTALS_VISITORS),
  crawlers: z
    .array(z.tuple([hostTarget, countsSchema, z.string().regex(DECLARED_NAME), z.number()]))
    .max(MAX_TOTALS_VISITORS)
    .default([]),
});

export type TrafficParts = Pick<
  State,
  'allowList' | 'config' | 'engineClaims' | 'entries' | 'members' | 'meta' | 'paces' | 'visitors'
> &
  WithRouting;

/** Ingest calls this inside its transaction. `totals` comes from a hunter unchecked; false sets the event aside. */
export function recordTraffic(parts: TrafficParts, hunter: string, at: number, totals: unknown): boolean {
  const { data } = totalsSchema.safeParse(totals);
  if (!data) return false;
  if (parts.members.limited().includes(hunter)) return true;
  const allowList = parts.allowList();
  for (const [target, counts, [engine, address] = []] of data.visitors) {
    if (allowList.why(target)) continue;
    const isOwn = engine && address && canonicalAddress(address) === address && targetOf(address) === target;
    if (isOwn && isClaimBelieved(parts, engine, address)) asBelieved(counts);
    addSighting(parts, hunter, target, { at, counts });
  }
  for (const [target, counts, name, loggedAt] of data.crawlers) {
    if (!allowList.why(target)) addSighting(parts, hunter, target, { at, counts }, { name, loggedAt });
  }
  return true;
}
