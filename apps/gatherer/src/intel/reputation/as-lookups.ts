import type { Config } from '@bad-ips/core/config/schema';
import type { OutsideRequest } from '@bad-ips/core/platform/outside-client';
import { z } from 'zod';
import { endpoint, NOTHING_KNOWN, type Source } from '../../outside/source.ts';

type Settings = Config['bad_asn'];

/** 64500, "AS64500" or "AS64500 Name". */
const spelled = z.union([z.number(), z.string()]).nullish();
const nested = z.union([spelled, z.object({ asn: spelled }).transform(({ asn }) => asn)]).optional();

function lookup(
  name: Settings['lookups'][number],
  request: (ip: string, settings: Settings) => OutsideRequest,
  reply: z.ZodType<z.infer<typeof spelled>>,
): Source {
  const hasKey = ({ bad_asn }: Config): boolean => name !== 'ipquery' && bad_asn[`${name}_key`] !== '';
  return {
    name,
    kind: 'as',
    interval: 1000,
    perDay: (config) => (name === 'ipapi' && !hasKey(config) ? 30 : 1000),
    needs: (config) => (hasKey(config) || config.bad_asn.lookups.includes(name) ? undefined : `lookups = ${name}`),
    async ask({ ip, config, fetch }) {
      const text = String(reply.parse(await fetch(request(ip, config.bad_asn))));
      const asn = Number(/^(?:AS)?(\d{1,10})\b/i.exec(text)?.[1]);
      return asn ? { status: 'hit', asn, detail: `AS${asn}` } : NOTHING_KNOWN;
    },
  };
}

/** In the order in which they are tried. */
export const AS_LOOKUPS = [
  lookup(
    'ipapi',
    (ip, { ipapi_url, ipapi_key }) => ({ url: ipapi_url, json: { q: ip, key: ipapi_key || undefined } }),
    z.object({ ip: z.string(), asn: nested }).transform(({ asn }) => asn),
  ),
  lookup(
    'ipinfo',
    (ip, { ipinfo_url, ipinfo_key }) => ({
      url: endpoint(ipinfo_url, ipinfo_url.includes('/lite') ? `/${ip}` : `/${ip}/json`),
      headers: ipinfo_key ? { authorization: `Bearer ${ipinfo_key}` } : undefined,
    }),
    z.object({ ip: z.string(), asn: nested, org: spelled }).transform(({ asn, org }) => asn ?? org),
  ),
  lookup(
    'ipquery',
    (ip, { ipquery_url }) => ({ url: endpoint(ipquery_url, `/${ip}`) }),
    z.object({ ip: z.string(), isp: z.object({ asn: spelled }).nullish() }).transform(({ isp }) => isp?.asn),
  ),
  lookup(
    'webscout',
    (ip, { webscout_url, webscout_key }) => ({
      url: endpoint(webscout_url, `/query/ip/${ip}?apikey=${encodeURIComponent(webscout_key)}`),
    }),
    z
      .object({
        status: z.literal('success'),
        data: z.object({ as: z.object({ as_number: spelled }).nullish() }).nullish(),
      })
      .transform(({ data }) => data?.as?.as_number),
  ),
];
