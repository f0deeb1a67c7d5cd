import type { IncomingMessage, ServerResponse } from 'node:http';
import { askHunter } from './ask-hunter.ts';
import { Challenge, type Reply, visitOf } from './challenge.ts';
import type { GuardList, ListUpdate, Refusal, SiteSettings } from './list.ts';
import { refusalLog } from './page.ts';
import { Policy } from './policy.ts';

export type { Refusal };

const FETCH_TIMEOUT = 10_000;

/** Site settings that are left out come from the hunter's `[guard]` section. */
export interface GuardOptions<Request> extends Partial<SiteSettings> {
  /** The hunter's guard endpoint. Default: http://127.0.0.1:9472 */
  url?: string;
  /** Verifies the session. Asked only about blocked networks, with the framework's own request. Only `true` passes. */
  isLoggedIn?(request: Request): boolean | Promise<boolean>;
  /** Milliseconds between refreshes of the local copy. Default: 2000 */
  refreshInterval?: number;
  /** Takes refusals and faults. Default: console.warn */
  log?(line: string): void;
}

interface FastifyReply {
  code(status: number): { headers(values: Record<string, string>): { send(body: string): unknown } };
}

export interface Guard<Request> {
  /** For Express and node:http. Calls `next` unless it refuses the request. */
  middleware(request: Request & IncomingMessage, response: ServerResponse, next: () => void): void;
  /** For Fastify's `onRequest` or `preHandler` hook. */
  fastify(request: Request & { raw: IncomingMessage }, reply: FastifyReply, done: () => void): void;
  /** Resolves once the first attempt to fetch the list has ended, however it went. */
  ready: Promise<void>;
  /** `refreshedAt` is undefined until a list has arrived. */
  stats: { refused: number; refreshedAt?: number };
  close(): void;
}

/** Decides from a local copy of the hunter's list. With no copy everyone passes; an old copy's blocks run out. */
export function createGuard<Request = IncomingMessage>(options: GuardOptions<Request> = {}): Guard<Request> {
  const { url = 'http://127.0.0.1:9472', refreshInterval = 2000, isLoggedIn } = options;
  const log = options.log ?? ((line: string) => console.warn(`bad_ips guard: ${line}`));
  const logRefusal = refusalLog(log);
  const listUrl = new URL('/list', url);
  const stats: Guard<Request>['stats'] = { refused: 0 };
  let policy: Policy | undefined;
  let passKeys: readonly string[] = [];
  const ask = askHunter(url);
  const challenge = new Challenge(
    () => passKeys,
    async (...question) => (passKeys.length > 0 ? ask(...question) : undefined),
  );
  let timer: NodeJS.Timeout | undefined;
  let closed = false;
  let failing = false;

  function take(answer: GuardList | ListUpdate): void {
    if ('changes' in answer) for (const change of answer.changes) policy?.apply(change);
    else {
      const { loginUrl = answer.site.loginUrl, contact = answer.site.contact, openPaths = [] } = options;
      const site = { loginUrl, contact, openPaths: [...answer.site.openPaths, ...openPaths] };
      const next = new Policy({ ...answer, site });
      for (const block of answer.blocks) next.apply(block);
      policy = next;
      passKeys = answer.passKeys ?? [];
    }
    listUrl.searchParams.set('since', answer.version);
  }

  async function refresh(): Promise<void> {
    try {
      const response = await fetch(listUrl, { signal: AbortSignal.timeout(FETCH_TIMEOUT) });
      const body = await response.text();
      if (!response.ok) throw new Error(`status ${response.status}`);
      take(JSON.parse(body));
      stats.refreshedAt = Date.now();
      failing = false;
    } catch (error) {
      const instead = policy ? 'using the last copy' : 'letting everyone in';
      if (!failing && !closed) log(`cannot fetch the list from ${listUrl.origin} (${error}); ${instead}`);
      failing = true;
    }
    if (!closed) timer = setTimeout(() => void refresh(), refreshInterval).unref();
  }

  async function verify(request: Request): Promise<boolean> {
    try {
      return (await isLoggedIn?.(request)) === true;
    } catch (error) {
      log(`isLoggedIn failed: ${error}`);
      return false;
    }
  }

  function decide(request: Request, raw: IncomingMessage, pass: () => void, refuse: (reply: Reply) => void): void {
    const current = policy;
    const address = current?.clientOf(`${raw.headers['x-forwarded-for'] ?? ''},${raw.socket.remoteAddress ?? 'unix:'}`);
    // Express cuts the mount path off `url`.
    const path = 'originalUrl' in raw ? String(raw.originalUrl) : (raw.url ?? '');
    const visit = visitOf(path, raw.method ?? '', raw.headers, 'encrypted' in raw.socket);
    const refusal =
      address && current?.refusalOf(address, visit.url, raw.headers['user-agent'], Date.now(), visit.method);
    if (!current || !refusal || challenge.admits(visit, refusal)) {
      pass();
      return;
    }
    void (refusal.network ? verify(request) : Promise.resolve(false)).then(async (loggedIn) => {
      if (loggedIn) return pass();
      stats.refused++;
      logRefusal(refusal);
      refuse(await challenge.reply(visit, refusal, current.site));
    });
  }

  return {
    middleware: (request, response, next) =>
      decide(request, request, next, ({ headers, body }) => response.writeHead(403, headers).end(body)),
    fastify: (request, reply, done) =>
      decide(request, request.raw, done, ({ headers, body }) => reply.code(403).headers(headers).send(body)),
    ready: refresh(),
    stats,
    close() {
      closed = true;
      clearTimeout(timer);
    },
  };
}
