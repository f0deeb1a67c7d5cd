import { setTimeout as sleep } from 'node:timers/promises';
import { targetOf } from '@bad-ips/core/net/address';
import { contains, parsePrefix, toPrefix } from '@bad-ips/core/net/prefix';
import { OutsideClient } from '@bad-ips/core/platform/outside-client';
import { MINUTE, SECOND } from '@bad-ips/core/text/duration';
import { z } from 'zod';
import type { State } from '../../store/state.ts';
import type { WhoisRecord } from '../../store/whois-cache.ts';
import { askPort43, parsePort43, referralOf } from './port43.ts';
import { parseRdap } from './rdap.ts';

const MAX_HOPS = 4;
const LONGEST_WAIT = 20 * SECOND;
const PENALTY = 5 * MINUTE;
const bootstrap = z.object({ services: z.array(z.tuple([z.array(z.string()), z.array(z.url())])) });
type Services = z.infer<typeof bootstrap>['services'];

export type WhoisParts = Pick<State, 'analyses' | 'config' | 'meta' | 'now' | 'whoisCache' | 'writing'>;

/** Turns are kept in SQLite, so the daemon and commands share one limit. LACNIC allows ten queries a minute. */
async function takeTurn({ meta, now, writing }: Pick<State, 'meta' | 'now' | 'writing'>, host: string): Promise<void> {
  const wait = writing(() => {
    const turn = Math.max(now(), meta.get(`whois_turn ${host}`) ?? 0);
    if (turn - now() > LONGEST_WAIT) throw new Error(`${host} is at its rate limit`);
    meta.set(`whois_turn ${host}`, turn + (/lacnic|registro\.br/.test(host) ? 6.5 * SECOND : SECOND));
    return turn - now();
  });
  await sleep(wait);
}

function backOff({ meta, now }: Pick<State, 'meta' | 'now'>, host: string): never {
  meta.set(`whois_turn ${host}`, now() + PENALTY);
  throw new Error(`${host} is at its rate limit`);
}

async function servicesFor(
  { meta, now, config }: Pick<State, 'config' | 'meta' | 'now'>,
  client: OutsideClient,
  family: 4 | 6,
): Promise<Services> {
  const url = `${config.reporting.rdap_bootstrap_url.replace(/\/$/, '')}/ipv${family}.json` as const;
  const kept = meta.get(url);
  if (kept && kept.until > now()) return kept.services;
  const { services } = bootstrap.parse(await client.json({ url }));
  meta.set(url, { until: now() + config.reporting.whois_cache_ttl, services });
  return services;
}

async function askRdap(parts: WhoisParts, client: OutsideClient, address: string): Promise<WhoisRecord | undefined> {
  const wanted = toPrefix(address);
  const services = await servicesFor(parts, client, wanted.family);
  const matches = services.flatMap(([prefixes, urls]) =>
    prefixes.map(parsePrefix).flatMap((prefix) => (prefix && contains(prefix, wanted) ? [{ ...prefix, urls }] : [])),
  );
  const urls = matches.sort((a, b) => b.length - a.length)[0]?.urls;
  if (!urls) return undefined;
  const registries = [
    'https://rdap.registro.br',
    ...services.flatMap(([, each]) => each.map((u) => new URL(u).origin)),
  ];
  let url = new URL(`ip/${address}`, urls.find((each) => each.startsWith('https:')) ?? urls[0]);
  for (let hop = 0; hop < MAX_HOPS && registries.includes(url.origin); hop++) {
    await takeTurn(parts, url.host);
    // The block may have been fetched for a neighbour during the wait.
    const cached = parts.whoisCache.around(address);
    if (cached) return cached;
    const { status, headers, body } = await client.text({
      url: url.href,
      headers: { accept: 'application/rdap+json' },
    });
    if (status === 429 || body.includes('Rate Limit Notice')) backOff(parts, url.host);
    if (status === 404) return undefined;
    if (status === 200) return parseRdap(JSON.parse(body), address);
    if (!headers.location) throw new Error(`${url.host} answered ${status}`);
    url = new URL(String(headers.location), url);
  }
  throw new Error('RDAP redirects led to no registry');
}

async function askWhois(
  parts: Pick<State, 'config' | 'meta' | 'now' | 'writing'>,
  address: string,
): Promise<WhoisRecord> {
  let server = parts.config.reporting.whois_server;
  for (let hop = 0; hop < MAX_HOPS; hop++) {
    await takeTurn(parts, server);
    const answer = await askPort43(server, address);
    if (/rate limit exceeded|^%ERROR:(201|306)/im.test(answer)) backOff(parts, server);
    const next = referralOf(answer);
    const record = next && next !== server ? undefined : parsePort43(answer, address);
    if (record) return record;
    if (!next) break;
    server = next;
  }
  throw new Error(`${server} named no network`);
}

/** From the cache, else RDAP, else port 43. Undefined if it is unregistered or `offline` is set; throws on no answer. */
export async function lookUpWhois(parts: WhoisParts, address: string): Promise<WhoisRecord | undefined> {
  const cached = parts.whoisCache.around(address);
  if (cached || parts.config.global.offline) return cached;
  const client = new OutsideClient(parts.config);
  const record = await askRdap(parts, client, address)
    .catch(() => askWhois(parts, address))
    .finally(() => client.stop());
  if (!record) return undefined;
  parts.whoisCache.put(record);
  parts.analyses.attachWhois(targetOf(address), record);
  return record;
}
