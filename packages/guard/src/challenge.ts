import type { IncomingHttpHeaders } from 'node:http';
import { CHALLENGE_HEADERS, deadEndPage, onwardPage, puzzlePage } from './challenge-page.ts';
import type { Refusal, SiteSettings } from './list.ts';
import { REFUSAL_HEADERS, refusalPage } from './page.ts';
import { type Grant, type Holder, Passes } from './passes.ts';

const COOKIE = 'bad_ips_pass';
const PASS_COOKIES = new RegExp(`(?<=(?:^|; ?)${COOKIE}=)[\\w.-]{1,140}`, 'g');
/** Another site of the domain may have set a cookie of the same name. Each one tried can cost a signature check. */
const MOST_COOKIES = 3;
/** The last parameter of a URL carries the answer, and then `KEPT`, to see whether the browser has kept the cookie. */
const MARK = /[?&]bad_ips=([\w.~-]{1,320})$/;
const KEPT = 'kept';
/** With a mark it still fits the 8 KB that nginx allows. */
const LONGEST_URL = 7000;

export interface Visit {
  /** Without the mark. */
  url: string;
  mark?: string;
  method: string;
  headers: IncomingHttpHeaders;
  encrypted?: boolean;
}

export interface Reply {
  headers: Record<string, string>;
  body: string;
}

/** Gives nothing if no hunter can be asked. */
export type AskIssuer = (holder: Holder, answer: string | undefined) => Grant | Promise<Grant | undefined>;

export function visitOf(url: string, method: string, headers: IncomingHttpHeaders, encrypted?: boolean): Visit {
  const query = url.indexOf('?');
  const found = query < 0 ? null : MARK.exec(url);
  const marked = found && found.index >= query ? found : undefined;
  return { url: marked ? url.slice(0, marked.index) : url, mark: marked?.[1], method, headers, encrypted };
}

function canBePassed({ network }: Refusal): boolean {
  return network !== undefined && !network.crawler;
}

function wantsPage({ url, method, headers }: Visit): boolean {
  return method === 'GET' && url.length <= LONGEST_URL && /\btext\/html\b/i.test(headers.accept ?? '');
}

function holderOf({ headers }: Visit, { address }: Refusal): Holder {
  return { address, agent: headers['user-agent'] ?? '' };
}

/** Relative to the page itself: whatever follows `./`, it cannot name another site or scheme. */
function returnAddress({ url }: Visit, mark?: string): string {
  const query = url.indexOf('?');
  const page = `./${url.slice(url.lastIndexOf('/', query < 0 ? url.length : query) + 1)}`;
  return mark ? `${page}${query < 0 ? '?' : '&'}bad_ips=${mark}` : page;
}

function cookieOf({ encrypted, headers }: Visit, { token, seconds }: NonNullable<Grant['pass']>): string {
  const secure = encrypted || headers['x-forwarded-proto'] === 'https';
  return `${COOKIE}=${token}; Max-Age=${seconds}; Path=/; HttpOnly; SameSite=Lax${secure ? '; Secure' : ''}`;
}

/** The way out of a refusal, which the hunter's endpoint and the middleware share. Each step is a 403 at the page's URL. */
export class Challenge {
  readonly #passes: Passes;
  readonly #ask: AskIssuer;

  /** `keys` gives the public keys of the hunters whose passes count. */
  constructor(keys: () => readonly string[], ask: AskIssuer) {
    this.#passes = new Passes(keys);
    this.#ask = ask;
  }

  /** Takes one request off the visitor's pass. A marked URL is first sent on without its mark. */
  admits(visit: Visit, refusal: Refusal): boolean {
    return canBePassed(refusal) && !(visit.mark && wantsPage(visit)) && this.#usePass(visit, refusal, 1);
  }

  /** The 403 for a request that is not let in. */
  async reply(visit: Visit, refusal: Refusal, site: SiteSettings): Promise<Reply> {
    const step = canBePassed(refusal) && wantsPage(visit) ? await this.#step(visit, refusal, site) : undefined;
    return step ?? { headers: REFUSAL_HEADERS, body: refusalPage(refusal, site) };
  }

  async #step(visit: Visit, refusal: Refusal, site: SiteSettings): Promise<Reply | undefined> {
    const headers = CHALLENGE_HEADERS;
    const { mark } = visit;
    const back = returnAddress(visit);
    if (mark && this.#usePass(visit, refusal, 0)) return { headers, body: onwardPage(back) };
    if (mark === KEPT) return { headers, body: deadEndPage(refusal, site, 'cookie', back) };
    const grant = await this.#ask(holderOf(visit, refusal), mark);
    if (!grant) return undefined;
    const { ticket, pass } = grant;
    if (ticket) return { headers, body: puzzlePage(refusal, site, ticket, returnAddress(visit, ticket)) };
    if (!pass) return { headers, body: deadEndPage(refusal, site, 'answer', back) };
    return {
      headers: { ...headers, 'set-cookie': cookieOf(visit, pass) },
      body: onwardPage(returnAddress(visit, KEPT)),
    };
  }

  #usePass(visit: Visit, refusal: Refusal, cost: 0 | 1): boolean {
    const tokens = visit.headers.cookie?.match(PASS_COOKIES)?.slice(0, MOST_COOKIES) ?? [];
    return tokens.some((token) => this.#passes.use(token, holderOf(visit, refusal), cost));
  }
}
