import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import type { Config } from '@bad-ips/core/config/schema';
import { type Endpoint, formatEndpoint } from '@bad-ips/core/net/endpoint';
import type { Log } from '@bad-ips/core/platform/log';
import type { Service } from '@bad-ips/core/platform/service';
import { describeError, errorCode } from '@bad-ips/core/text/user-error';
import type { Refusal } from '@bad-ips/guard/list';
import { REFUSAL_HEADERS, refusalLog, refusalPage } from '@bad-ips/guard/page';
import { Counter, type Registry } from 'prom-client';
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

interface GuardOptions {
  listen: Endpoint;
  list: FleetList;
  config: Config;
  log: Log;
  registry: Registry;
}

/** /check decides for a proxy; /refusal is the page again, for nginx, which drops it; /list feeds the middleware. */
export async function serveGuard({ listen, list, config, log, registry }: GuardOptions): Promise<Service> {
  const isLoggedIn = sessionChecker(config.guard.session_url, log);
  const logRefusal = refusalLog((line) => log.info(line));
  // Plain numbers, because a labelled counter would cost more than the decision.
  const results = { passed: 0, logged_in: 0, refused_network: 0, refused_address: 0, refused_unreadable: 0 };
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

  function refusalOf({ headers }: IncomingMessage): Refusal | undefined {
    const address = list.policy.clientOf(String(headers['x-forwarded-for'] ?? ''));
    return address
      ? list.policy.refusalOf(address, String(headers['x-forwarded-uri'] ?? ''), headers['user-agent'])
      : undefined;
  }

  function sendPage(response: ServerResponse, refusal: Refusal): void {
    response.writeHead(403, REFUSAL_HEADERS).end(refusalPage(refusal, list.policy.site));
  }

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const [path, query] = (request.url ?? '').split('?', 2);
    if (path === '/check') {
      const refusal = refusalOf(request);
      if (!refusal || (refusal.network && (await isLoggedIn(request.headers)))) {
        results[refusal ? 'logged_in' : 'passed']++;
        response.writeHead(204).end();
        return;
      }
      results[refusal.network ? 'refused_network' : 'refused_address']++;
      logRefusal(refusal);
      // nginx closes a connection on which it left a body unread.
      if (query === 'bare') response.writeHead(403, { 'content-length': 0, 'x-bad-ips-refused': 1 }).end();
      else sendPage(response, refusal);
    } else if (path === '/refusal') {
      const refusal = refusalOf(request);
      if (refusal) sendPage(response, refusal);
      else response.writeHead(403, REFUSAL_HEADERS).end('The block has just ended. Please try again.\n');
    } else if (path === '/list' && DIRECT_HOST.test(request.headers.host ?? '')) {
      const body = JSON.stringify(list.since(new URLSearchParams(query).get('since') ?? ''));
      response.writeHead(200, { 'content-type': 'application/json' }).end(body);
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
