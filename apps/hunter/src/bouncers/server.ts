import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { Config } from '@bad-ips/core/config/schema';
import { type Endpoint, formatEndpoint } from '@bad-ips/core/net/endpoint';
import type { Log } from '@bad-ips/core/platform/log';
import { every, type Service, startGroup } from '@bad-ips/core/platform/service';
import { HOUR, MINUTE, SECOND } from '@bad-ips/core/text/duration';
import { describeError } from '@bad-ips/core/text/user-error';
import type { DesiredSet } from '../blocking/desired-set.ts';
import { Cursors } from '../store/bouncers/cursors.ts';
import { BouncerKeys } from '../store/bouncers/keys.ts';
import { Ledger } from '../store/bouncers/ledger.ts';
import { openBouncers } from '../store/bouncers/open.ts';
import type { HunterStore } from '../store/state.ts';
import { Bookkeeper } from './bookkeeper.ts';
import { Refusal } from './refusal.ts';
import { type Answer, bouncerRoutes } from './routes.ts';
import { RENEWED_AFTER } from './stream.ts';

const MOST_CONNECTIONS = 1024;

interface BouncerOptions {
  listen: Endpoint;
  config: Config;
  log: Log;
  state: HunterStore;
  desired: DesiredSet;
}

export interface BouncerService extends Service {
  problem(): string | undefined;
}

function serverFor(answer: ReturnType<typeof bouncerRoutes>, failed: (error: unknown) => void): Server {
  const refuse = (error: unknown): Answer => {
    if (!(error instanceof Refusal)) failed(error);
    const { status, message } = error instanceof Refusal ? error : { status: 500, message: 'internal error' };
    return { status, body: JSON.stringify({ message }) };
  };
  const limits = {
    maxHeaderSize: 16 * 1024,
    requestTimeout: 10 * SECOND,
    connectionsCheckingInterval: 2 * SECOND,
    // Longer than clients keep an idle connection, so that none asks on one that is just being closed.
    keepAliveTimeout: 2 * MINUTE,
  };
  const server = createServer(limits, async (request, response) => {
    // A client that hangs up in the middle of its request is not our fault.
    const found = await answer(request).catch((error): Answer => (request.socket.destroyed ? {} : refuse(error)));
    const { status = 200, type = 'application/json', body = '', sent } = found;
    response.setHeader('content-type', type).setHeader('cache-control', 'no-store');
    if (status === 429) response.setHeader('retry-after', MINUTE / SECOND);
    if (status === 403 || status === 413) response.setHeader('connection', 'close');
    response.statusCode = status;
    response.end(body, sent);
  });
  server.maxConnections = MOST_CONNECTIONS;
  return server.setTimeout(MINUTE);
}

/** CrowdSec's bouncer protocol, and the plain list. No fault here keeps the hunter from blocking. */
export async function serveBouncers({ listen, config, log, state, desired }: BouncerOptions): Promise<BouncerService> {
  let fault: { text: string; at: number } | undefined;
  const problem = () => (fault && performance.now() - fault.at < MINUTE ? fault.text : undefined);
  const failed = (error: unknown): void => {
    const text = `bouncers may not get the latest blocks: ${describeError(error)}`;
    if (text !== problem()) log.error(text);
    fault = { text, at: performance.now() };
  };
  // Some clients refuse every visitor when a call fails, so a full disk gives the last state rather than an error.
  const tolerate = (write: () => void): void => {
    try {
      write();
    } catch (error) {
      failed(error);
    }
  };
  try {
    return await startGroup(async (group) => {
      const db = openBouncers(config);
      group.add({ stop: () => void db.close() });
      const ledger = new Ledger(db);
      const bookkeeper = group.add(new Bookkeeper(state, desired, ledger));
      const catchUp = () => bookkeeper.catchUp(failed);
      const parts = { log, keys: new BouncerKeys(db), cursors: new Cursors(db), ledger, catchUp, tolerate };
      const server = serverFor(bouncerRoutes(parts), failed);
      await once(server.listen(listen.port, listen.host), 'listening');
      server.on('error', failed);
      group.add({ stop: () => server.close().closeAllConnections() });
      const tidy = (): void => {
        ledger.renew(Date.now() - RENEWED_AFTER);
        ledger.prune();
      };
      group.add(every(HOUR, "tidying the bouncers' decisions", log, tidy)).runNow();
      log.info(`serving bouncers at ${formatEndpoint(listen)}`);
      return { problem };
    });
  } catch (error) {
    const text = `bouncers are not served at ${formatEndpoint(listen)}: ${describeError(error)}`;
    log.error(text);
    return { problem: () => text, stop() {} };
  }
}
