import { Clock } from '../../sources/lines/clock.ts';
import { parseJsonObject } from '../../sources/lines/entry.ts';
import type { Access } from '../detector.ts';
import { accessOf, type Fields, type Role } from './fields.ts';

/** In lower case and without punctuation, the most telling first. */
const KEYS: Partial<Record<Role, string>> = {
  peer: 'remoteaddr remoteaddress remoteip clientaddr clientip remotehost client ip',
  forwardedFor: 'httpxforwardedfor xforwardedfor xforwardfor forwardedfor xff',
  time: 'timeiso8601 timelocal timestamp time msec ts datetime date',
  request: 'request requestline req',
  method: 'requestmethod httpmethod method verb',
  url: 'requesturi requesturl url',
  path: 'uri requestpath path',
  query: 'args querystring query',
  status: 'status statuscode responsestatus httpstatus responsecode response',
  size: 'bodybytessent bytessent responsesize bytes size',
  user: 'remoteuser',
  referrer: 'httpreferer httpreferrer referer referrer',
  agent: 'httpuseragent useragent agent ua',
};
const MEANINGS = new Map(
  Object.entries(KEYS).flatMap(([role, keys]) =>
    keys.split(' ').map((key, rank) => [key, { role: role as Role, rank }] as const),
  ),
);
/** These mark an application's own log, which often takes the address from a header that any client can send. */
const OF_APPLICATIONS = ['msg', 'logger', 'event'];
const MOST_KEYS = 200;
const clock = new Clock();

/** Apache, and nginx without `escape=json`, write `\x22`, with which a client could make its lines unreadable. */
function parseLeniently(text: string): Record<string, unknown> | undefined {
  return parseJsonObject(
    text.includes('\\') ? text.replace(/\\./g, (pair) => (/[xv]/.test(pair) ? `\\${pair}` : pair)) : text,
  );
}

/** A flat JSON object with an address, a request and a status under their usual names. */
export function parseJsonAccess(text: string, start: number): Access | undefined {
  // Caddy's and Traefik's lines have readers of their own, and need not be parsed twice.
  if (!text.startsWith('{', start) || text.startsWith('{"level":"info","ts":', start)) return undefined;
  if (text.startsWith('{"ClientAddr":', start)) return undefined;
  const object = parseLeniently(text.slice(start));
  if (!object || OF_APPLICATIONS.some((key) => key in object)) return undefined;
  const fields: Fields = {};
  const ranks: Partial<Record<Role, number>> = {};
  for (const key of Object.keys(object).slice(0, MOST_KEYS)) {
    const meaning = MEANINGS.get(key.toLowerCase().replace(/[-_@.]/g, ''));
    const value = object[key] ?? '';
    if (!meaning || typeof value === 'object' || meaning.rank >= (ranks[meaning.role] ?? MOST_KEYS)) continue;
    ranks[meaning.role] = meaning.rank;
    fields[meaning.role] = String(value);
  }
  const { peer, status = '', request, method, url, path } = fields;
  const hasRequest = request !== undefined || (method !== undefined && (url ?? path) !== undefined);
  return peer && hasRequest && /^\d{3}$/.test(status) ? accessOf(fields, clock) : undefined;
}
