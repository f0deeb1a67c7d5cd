import type { Config } from '@bad-ips/core/config/schema';
import type { OutsideClient, OutsideRequest } from '@bad-ips/core/platform/outside-client';
import { z } from 'zod';

/** A worker's answer crosses Redis, so every field is bounded. */
export const answerSchema = z.object({
  status: z.enum(['hit', 'nothing_known', 'failed']),
  detail: z.string().max(1000),
  /** From 0 (clean) to 100 (hostile). */
  score: z.number().min(0).max(100).optional(),
  asn: z.int().positive().optional(),
  tokens: z.object({ input: z.int().nonnegative(), output: z.int().nonnegative() }).optional(),
  /** Set on a failure of the service itself: the least time for which to leave it alone. */
  backOff: z.number().nonnegative().optional(),
});
export type Answer = z.infer<typeof answerSchema>;

export interface Question {
  ip: string;
  /** The case, for the AI. */
  summary: string;
  config: Config;
  client: OutsideClient;
  /** The parsed body; undefined for a 404. */
  fetch(request: OutsideRequest): Promise<unknown>;
}

/** One outside service. Timeouts, the cache, rate limits, budgets and back-off are the caller's. */
export interface Source {
  name: string;
  kind: 'reputation' | 'as' | 'ai';
  /** What a score of 100 adds to the confidence. */
  points?: number;
  /** The confidences at which it is worth its quota. Unset: all. */
  worthAsking?: [least: number, most: number];
  /** The least time between two requests. */
  interval: number;
  perDay(config: Config): number;
  /** What would turn it on; undefined if it is on. */
  needs(config: Config): string | undefined;
  /** Throws if the service fails. */
  ask(question: Question): Promise<Answer>;
}

export const NOTHING_KNOWN: Answer = { status: 'nothing_known', detail: 'nothing known' };

export function hit(score: number, detail: string): Answer {
  return { status: 'hit', score: Math.max(0, Math.min(100, score)), detail };
}

export function endpoint(base: string, path: string): string {
  return base.replace(/\/+$/, '') + path;
}

type Setting = keyof Config['ai_analysis'];
type NameBefore<Suffix extends string, Key = Setting> = Key extends `${infer Name}${Suffix}` ? Name : never;

/** Any name for which `[ai_analysis]` has NAME_key and NAME_per_day. */
type KeyedName = NameBefore<'_key'> & NameBefore<'_per_day'>;

/** The members that every reputation source with a key has alike. */
export function keyed(name: KeyedName): Omit<Source, 'ask'> {
  return {
    name,
    kind: 'reputation',
    interval: 250,
    perDay: ({ ai_analysis }) => ai_analysis[`${name}_per_day`],
    needs: ({ ai_analysis }) => (ai_analysis[`${name}_key`] ? undefined : `${name}_key`),
  };
}
