import { formatPrefix, parsePrefix } from '@bad-ips/core/net/prefix';
import { isWithin } from '@bad-ips/core/net/target';
import type { OutsideClient } from '@bad-ips/core/platform/outside-client';
import { z } from 'zod';
import { isPlausibleRoute } from './bgp-tools.ts';
import type { Lesson } from './learned.ts';

const overview = z.object({
  resource: z.string(),
  asns: z.array(z.object({ asn: z.number().int().positive(), holder: z.string().nullish() })),
});
const announced = z.object({
  query_endtime: z.string(),
  prefixes: z.array(z.object({ prefix: z.string(), timelines: z.array(z.object({ endtime: z.string() })) })),
});

/** The AS that announces an address, with all of its prefixes. Undefined if none does; throws if RIPEstat fails. */
export async function askRipestat(client: OutsideClient, base: string, address: string): Promise<Lesson | undefined> {
  async function ask<Data>(name: string, resource: string, data: z.ZodType<Data>): Promise<Data> {
    const url = `${base.replace(/\/$/, '')}/data/${name}/data.json?resource=${resource}&sourceapp=bad_ips`;
    const answer = z.object({ status: z.literal('ok'), data }).safeParse(await client.json({ url, maxBytes: 2 ** 24 }));
    if (!answer.success) throw new Error(`RIPEstat gave no usable answer to ${name}`);
    return answer.data.data;
  }

  const { resource, asns } = await ask('prefix-overview', address, overview);
  const [origin] = asns;
  if (!origin) return undefined;
  const { prefixes, query_endtime } = await ask('announced-prefixes', `AS${origin.asn}`, announced);
  // The answer covers two weeks, so it holds withdrawn routes too.
  const current = prefixes.filter(({ timelines }) => timelines.some(({ endtime }) => endtime >= query_endtime));
  const routes = [resource, ...current.map(({ prefix }) => prefix)]
    .flatMap((text) => parsePrefix(text) ?? [])
    .filter(isPlausibleRoute)
    .map(formatPrefix);
  if (!routes.some((route) => isWithin(route, address))) return undefined;
  return { asn: origin.asn, name: origin.holder?.slice(0, 200), prefixes: [...new Set(routes)] };
}
