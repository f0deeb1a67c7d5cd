import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import type { Config } from '@bad-ips/core/config/schema';
import { type Endpoint, formatEndpoint } from '@bad-ips/core/net/endpoint';
import type { Log } from '@bad-ips/core/platform/log';
import type { Service } from '@bad-ips/core/platform/service';
import type { KeyPair } from '@bad-ips/core/protocol/signing';
import { describeError, errorCode } from '@bad-ips/core/text/user-error';
import { Challenge, type Visit, visitOf } from '@bad-ips/guard/challenge';
import type { Refusal } from '@bad-ips/guard/list';
import { REFUSAL_HEADERS, refusalLog } from '@bad-ips/guard/page';
import { Issuer } from '@bad-ips/guard/passes';
import { Counter, type Registry } from '../metrics/prometheus.ts';
import { sessionChecker } from '../traffic/sessions.ts';
import type { FleetList } from './fleet-list.ts';

/** Longer than the proxies' own, so that they never reuse a connection that is closing. */
const KEEP_ALIVE = 130_000;
/** Four times what nginx takes from a browser by default. */
const MAX_HEADER_KB = 128;
/** How long a proxy may go on sending a request that has been refused unread. */
const DRAIN_TIME = 5000;
/** A web page can reach loopback only under a name of its own. */
const DIRECT_HOST = /^(?:localhost|[\d.]+|\[[\da-f:]+\]|[\w-]+)(?::\d+)?$/i;

/**
 * Proxies take a 400, a 431 or a reset connection for a hunter that is down, and let the request in. So the answer is
 * a 403, and the connection stays open for the rest of the request.
 */
function refuseUnread(socket: Duplex): void {
  const body = `The request's headers are malformed, or larger than ${MAX_HEADER_KB} KB. Clearing cookies may help.\n`;
  const headers = { ...REFUSAL_HEADERS, 'content-length': body.length, connection: 'close' };
  const lines = Object.entries(headers).map(([name, value]) => `${name}: ${value}`);
  socket.end(['HTTP/1.1 403 Forbidden', ...lines, '', body].join('\r\n'));
  const timer = setTimeout(() => socket.destroy(), DRAIN_TIME).unref();
  socket.once('close', () => clearTimeout(timer));
}

function forwardedVisit({ headers }: IncomingMessage): Visit {
  return visitOf(String(headers['x-forwarded-uri'] ?? ''), String(headers['x-forwarded-method'] ?? 'GET'), headers);
}

function sendJson(response: ServerResponse, value: unknown): void {
  const body = JSON.stringify(value);
  response.writeHead(200, { 'content-type': 'application/json' }).end(body);
}

interface GuardOptions {
  listen: Endpoint;
  list: FleetList;
  config: Config;
  log: Log;
  registry: Registry;
  /** Signs tickets and passes. */
  keys: KeyPair;
  /** Called at the first request. */
  used(): void;
}

/** /check decides for a proxy; /refusal is the page again, for nginx, which drops it; /list and /grant serve the middleware. */
export async function serveGuard({ listen, list, config, log, registry, keys, used }: GuardOptions): Promise<Service> {
  const isLoggedIn = sessionChecker(config.guard.session_url, log);
  const logRefusal = refusalLog((line) => log.info(line));
  const issuer = new Issuer(keys, () => list.passKeys);
  const challenge = new Challenge(
    () => list.passKeys,
    (holder, answer) => issuer.grant(holder, answer),
  );
  // Plain numbers, because a labelled counter would cost more than the decision.
  const results = {
    passed: 0,
    logged_in: 0,
    with_pass: 0,
    refused_network: 0,
    refused_address: 0,
    refused_unreadable: 0,
  };
  new Counter({
    name: 'bad_ips_guard_requests_total',
    help: "The guard's decisions.",
    labelNames: ['result'],
    registers: [registry],
    collect() {
      this.reset();
      for (const [result, count] of Object.entries(results)) this.inc({ result }, count);
    },
  });

  function refusalOf({ url, method, headers }: Visit): Refusal | undefined {
    const address = list.policy.clientOf(String(headers['x-forwarded-for'] ?? ''));
    return address ? list.policy.refusalOf(address, url, headers['user-agent'], Date.now(), method) : undefined;
  }

  async function sendPage(response: ServerResponse, visit: Visit, refusal: Refusal): Promise<void> {
    const { headers, body } = await challenge.reply(visit, refusal, list.policy.site);
    response.writeHead(403, headers).end(body);
  }

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const [path, query] = (request.url ?? '').split('?', 2);
    if (path === '/check') {
      const visit = forwardedVisit(request);
      const refusal = refusalOf(visit);
      const hasPass = refusal && challenge.admits(visit, refusal);
      if (!refusal || hasPass || (refusal.network && (await isLoggedIn(request.headers)))) {
        results[hasPass ? 'with_pass' : refusal ? 'logged_in' : 'passed']++;
        response.writeHead(204).end();
        return;
      }
      results[refusal.network ? 'refused_network' : 'refused_address']++;
      logRefusal(refusal);
      // nginx closes a connection on which it left a body unread.
      if (query === 'bare') response.writeHead(403, { 'content-length': 0, 'x-bad-ips-refused': 1 }).end();
      else await sendPage(response, visit, refusal);
    } else if (path === '/refusal') {
      const visit = forwardedVisit(request);
      const refusal = refusalOf(visit);
      if (refusal) await sendPage(response, visit, refusal);
      else response.writeHead(403, REFUSAL_HEADERS).end('The block has just ended. Please try again.\n');
    } else if (path === '/list' && DIRECT_HOST.test(request.headers.host ?? '')) {
      sendJson(response, list.since(new URLSearchParams(query).get('since') ?? ''));
    } else if (path === '/grant' && DIRECT_HOST.test(request.headers.host ?? '')) {
      const asked = Object.fromEntries(new URLSearchParams(query));
      sendJson(response, issuer.grant({ address: asked.address ?? '', agent: asked.agent ?? '' }, asked.answer));
    } else response.writeHead(404).end();
  }

  const limits = { keepAliveTimeout: KEEP_ALIVE, maxHeaderSize: MAX_HEADER_KB * 1024 };
  const server = createServer(limits, (request, response) => {
    answer(request, response).catch((error) => {
      log.error(`the guard let a request in undecided: ${describeError(error)}`);
      if (!response.headersSent) response.writeHead(204);
      response.end();
    });
  });
  server.once('request', used);
  // Node would silently drop the headers past its own count, X-Forwarded-For among them. Their size is the limit.
  server.maxHeadersCount = 0;
  server.on('clientError', (error, socket) => {
    if (!errorCode(error)?.startsWith('HPE_')) socket.destroy();
    // Each further piece of the request raises the error again.
    else if (socket.writable) {
      results.refused_unreadable++;
      refuseUnread(socket);
    }
  });
  try {
    await once(server.listen(listen.port, listen.host), 'listening');
  } catch (error) {
    log.warn(`the guard cannot listen on ${formatEndpoint(listen)}: ${describeError(error)}`);
  }
  return {
    async stop() {
      const closed = new Promise((resolve) => server.close(resolve));
      server.closeAllConnections();
      await closed;
    },
  };
}
