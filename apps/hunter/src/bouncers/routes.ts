import type { IncomingMessage } from 'node:http';
import { canonicalAddress } from '@bad-ips/core/net/address';
import { isHostTarget } from '@bad-ips/core/net/target';
import type { Log } from '@bad-ips/core/platform/log';
import { NOTHING_BLOCKED } from '@bad-ips/core/protocol/lists';
import { SECOND } from '@bad-ips/core/text/duration';
import { printable } from '@bad-ips/core/text/printable';
import type { Cursors } from '../store/bouncers/cursors.ts';
import type { BouncerKeys, KeyHolder } from '../store/bouncers/keys.ts';
import type { Decision, Ledger } from '../store/bouncers/ledger.ts';
import { asBan, isInForce, ORIGIN } from './decision.ts';
import { type Filter, filterOf } from './filter.ts';
import { perMinute } from './rate.ts';
import { Refusal } from './refusal.ts';
import { answerPoll } from './stream.ts';

const LIST = '/blocklist.txt';
const METRICS = '/v1/usage-metrics';
const MOST_BODY_BYTES = 1024 * 1024;
/** A client in live mode asks for each visitor, which is too often to write down. */
const SEEN_EVERY = 10 * SECOND;

export interface Answer {
  status?: number;
  type?: string;
  body?: string;
  /** Called once all of it has been written. */
  sent?(): void;
}

export interface Parts {
  log: Log;
  keys: BouncerKeys;
  cursors: Cursors;
  ledger: Ledger;
  catchUp(): Promise<void>;
  /** Runs a write whose failure must not fail the request. */
  tolerate(write: () => void): void;
}

interface Call {
  bouncer: KeyHolder;
  address: string;
  agent: string;
  query: URLSearchParams;
  filter: Filter;
}

/** Routers can seldom set a header, so the plain list also takes the key from the URL. */
function keyOf({ headers }: IncomingMessage, { pathname, searchParams }: URL): string {
  if (headers['x-api-key'] || pathname !== LIST) return String(headers['x-api-key'] ?? '');
  const login = Buffer.from(/^Basic (.+)/i.exec(headers.authorization ?? '')?.[1] ?? '', 'base64').toString();
  return searchParams.get('key') ?? login.slice(login.indexOf(':') + 1);
}

async function discardBody(request: IncomingMessage): Promise<void> {
  let bytes = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    bytes += chunk.length;
    if (bytes > MOST_BODY_BYTES) throw new Refusal(413, `a body has at most ${MOST_BODY_BYTES} bytes`);
  }
}

export function bouncerRoutes(parts: Parts): (request: IncomingMessage) => Promise<Answer> {
  const { log, keys, cursors, ledger, catchUp, tolerate } = parts;
  const countRequest = perMinute(600_000, 'answers');
  const countFullList = perMinute(600, 'full lists');
  const warned = new Set<number>();

  const inForce = async ({ bouncer, filter }: Call): Promise<Decision[]> => {
    if (!filter.values) countFullList(bouncer.id);
    const found = filter.values ? ledger.withValues(filter.values) : (await ledger.after(0)).decisions;
    return found.filter((each) => isInForce(each) && filter.matches(each.value, each.scenario));
  };

  const live = async (call: Call): Promise<Answer> => {
    // nginx's client reads only the first item, and throws on an empty array.
    const found = (await inForce(call)).sort((a, b) => b.until - a.until);
    return { body: JSON.stringify(found.length > 0 ? found.map((each) => asBan(each)) : null) };
  };

  const stream = async ({ bouncer, address, agent, query, filter }: Call): Promise<Answer> => {
    const before = cursors.marks(bouncer.id, address);
    const full = query.get('startup') === 'true' || before.length === 0;
    if (full) countFullList(bouncer.id);
    const { changes, marks } = await answerPoll(ledger, { marks: before, full, filter, agent });
    return { body: JSON.stringify(changes), sent: () => tolerate(() => cursors.save(bouncer.id, address, marks)) };
  };

  const list = async (call: Call): Promise<Answer> => {
    const family = call.query.get('family');
    if (family && family !== '4' && family !== '6') throw new Refusal(400, 'family is 4 or 6');
    const found = await inForce(call);
    const values = new Set(found.map(({ value }) => value));
    // A list's readers take ranges, so an offender's address adds nothing to its /64.
    const lines = found
      .filter(({ value, target }) => value === target || !isHostTarget(target) || !values.has(target))
      .filter(({ value }) => !family || value.includes(':') === (family === '6'))
      .map(({ value }) => `${value}\n`);
    return { type: 'text/plain; charset=utf-8', body: lines.join('') || NOTHING_BLOCKED };
  };

  const routes = new Map([
    ['/v1/decisions', live],
    ['/v1/decisions/stream', stream],
    [LIST, list],
  ]);

  return async (request) => {
    // Some clients join their URL and the path with a slash too many.
    const url = new URL(`http://hunter/${request.url?.replace(/^\/+/, '')}`);
    const { pathname, searchParams: query } = url;
    if (pathname === '/health') return { body: '{"status":"up"}' };
    const route = routes.get(pathname);
    if (!route && pathname !== METRICS) throw new Refusal(404, 'not found');
    const bouncer = keys.holderOf(keyOf(request, url));
    if (!bouncer) throw new Refusal(403, 'access forbidden');
    countRequest(bouncer.id);
    if (!(route ? ['GET', 'HEAD'] : ['POST']).includes(request.method ?? ''))
      throw new Refusal(405, 'method not allowed');
    if (!route) return discardBody(request).then(() => ({ status: 201 }));
    if (request.method === 'HEAD') return {};

    const address = canonicalAddress(request.socket.remoteAddress ?? '') ?? '';
    const agent = printable(request.headers['user-agent']?.slice(0, 100) ?? '');
    if (Math.abs(Date.now() - (bouncer.seenAt ?? 0)) > SEEN_EVERY) tolerate(() => keys.see(bouncer.id, address, agent));
    const filter = filterOf(query);
    if (filter.foreign && !warned.has(bouncer.id)) {
      warned.add(bouncer.id);
      log.warn(`the bouncer ${bouncer.name} gets no blocks: add ${ORIGIN} to "origins" in its config`);
    }
    await catchUp();
    return route({ bouncer, address, agent, query, filter });
  };
}
