import type { Config } from '@bad-ips/core/config/schema';
import { clientBehind } from '@bad-ips/core/net/forwarded';
import { MAX_USER_LENGTH } from '@bad-ips/core/protocol/batch';
import type { Finding, FindingKind } from '@bad-ips/core/protocol/finding';
import { TRAIT } from '@bad-ips/core/protocol/traits';
import { detached } from '@bad-ips/core/text/detached';
import { readAddress } from '../addresses.ts';
import type { Sessions } from '../attempts.ts';
import { type ActiveRule, activate } from '../compile.ts';
import type { Access } from '../detector.ts';
import { clientOf } from './agents.ts';
import { attemptOf, isLoginForm, provesLogin } from './logins.ts';
import { injectsByHeader, probeOf } from './probes.ts';
import { type Match, type RuleName, WEB_RULES } from './rules.ts';
import { isSamePage, Site } from './site.ts';
import { browserWouldSend, isAsset, isOdd, isPlainAsset } from './urls.ts';
import { type Visit, Visits } from './visits.ts';

const isServed = (status: number): boolean => (status >= 200 && status < 300) || status === 304;

/** Whether some web page could have caused the request. A page can hide its referrer, and crawlers follow its links. */
function isInducible(access: Access, name: RuleName): boolean {
  const { method, url, referrer } = access;
  // A page can name a plain port in an https: URL.
  if (method === '') return /^\\x16\\x03/i.test(url);
  if (!browserWouldSend(url) || (name === 'failed-login' && isLoginForm(referrer))) return false;
  const client = clientOf(access);
  if (method === 'GET' || method === 'HEAD') return client === 'browser' || client === 'crawler';
  // Before any other method, a browser asks the site's leave with OPTIONS.
  return client === 'browser' && (method === 'POST' || method === 'OPTIONS');
}

/** Turns requests into findings. */
export class WebJudge {
  readonly #rules: Record<RuleName, ActiveRule>;
  readonly #sessions: Sessions;
  readonly #visits = new Visits();
  readonly #site = new Site();
  readonly #isTrustedProxy: (ip: string) => boolean;

  constructor(config: Config, sessions: Sessions, isTrustedProxy: (ip: string) => boolean) {
    const rules = Object.entries(WEB_RULES).map(([name, rule]) => [
      name,
      activate(config, 'web', { name, traits: ['web'], ...rule }),
    ]);
    this.#rules = Object.fromEntries(rules);
    this.#sessions = sessions;
    this.#isTrustedProxy = isTrustedProxy;
  }

  judge(access: Access, service: string, clock: { time(): number | undefined }): Finding | undefined {
    const ip = this.#addressOf(access);
    if (!ip) return undefined;
    const { url, status, user } = access;
    const at = clock.time() ?? 0;
    const visit = this.#visits.open(ip, at);
    const isPlain = isServed(status) && access.method === 'GET' && isPlainAsset(url) && !injectsByHeader(access);
    const match = isPlain ? undefined : this.#match(access, ip, visit);
    let rule = this.#rules.request;
    let traits = 0;
    if (match) {
      rule = this.#rules[match.name];
      traits = match.traits | (isInducible(access, match.name) ? TRAIT.inducible : 0);
    } else if (isServed(status)) {
      traits = TRAIT.accepted | this.#browse(access, visit, isPlain);
      if (visit.post && !isAsset(url) && provesLogin(access, visit, this.#site)) {
        visit.isLoggedIn = true;
        rule = this.#rules.login;
      }
    }
    let attempts = 1;
    if (user !== '' || status === 401 || rule.bursts) {
      const session = this.#sessions.open(0, ip, at);
      if (rule.bursts) attempts = session.startsBurst() ? 1 : 0;
      else if (rule.stage >= 0 && rule.mode === 'on') attempts = session.fresh(rule.stage, 1);
      if (status === 401) {
        session.challenge = detached(url.slice(0, 200));
        session.loggedIn = false;
      } else if (rule.kind === 'request' && status < 400 && status !== 301 && !session.loggedIn) {
        // nginx logs any name that a client sends, so only a page that asked for one proves a login.
        session.loggedIn = access.checksUser === true || session.challenge === url.slice(0, 200);
        if (session.loggedIn) rule = this.#rules.login;
      }
    }
    if (rule.mode === 'off') {
      rule = this.#rules.request;
      traits &= TRAIT.accepted | TRAIT.reader;
    }
    if (rule.mode === 'off') return undefined;
    return {
      service,
      rule: rule.id,
      kind: rule.kind as FindingKind,
      ip,
      weight: rule.weight * attempts,
      traits: rule.traits | traits,
      user: user === '' ? undefined : detached(user.slice(0, MAX_USER_LENGTH)),
      observed: rule.mode === 'observe' || undefined,
      request: access,
    };
  }

  /** Undefined for a plain request. */
  #match(access: Access, ip: string, visit: Visit): Match | undefined {
    const { method, url, status, user, size } = access;
    if (method === '') {
      if (url !== '') return { name: 'malformed', traits: 0 };
      return status === 400 ? { name: 'bad-request', traits: 0 } : undefined;
    }
    if (injectsByHeader(access)) return { name: 'injection', traits: TRAIT.damning };
    const isPlain = isServed(status) && method === 'GET' && visit.misses === 0 && !visit.hasProbed;
    if (isPlain && !isOdd(url) && (visit.hasAssets || !isSamePage(size, this.#site.fallbackSize))) return undefined;

    // A forward proxy answers these, and asks for a password with 407.
    const proxied = method === 'CONNECT' || (url.startsWith('http') && status !== 404);
    if (proxied && status >= 400 && status !== 401 && status !== 407) return { name: 'open-proxy', traits: 0 };
    const attempt = method === 'POST' ? attemptOf(access, ip, visit, this.#site) : undefined;
    // A weight that the operator has given to all XML-RPC calls is obeyed.
    if (attempt?.name === 'xmlrpc-guess' && status === 200 && this.#rules.xmlrpc.weight > 0)
      return { name: 'xmlrpc', traits: attempt.traits };
    const probe = probeOf(access, visit, this.#site);
    if (probe && (!attempt || probe.traits & TRAIT.damning)) return probe;
    if (status === 401 && user !== '') return { name: 'failed-auth', traits: 0 };
    if (attempt) return attempt;
    if (method === 'GET' && status === 200 && isLoginForm(url)) visit.hasSeenForm = true;
    if (status === 429) return { name: 'rate-limit', traits: 0 };
    return status === 400 ? { name: 'bad-request', traits: 0 } : undefined;
  }

  /** Notes a plain request that was served. Gives the reader's trait once the visitor has earned it. */
  #browse(access: Access, visit: Visit, isKnownAsset: boolean): number {
    visit.served++;
    if (visit.isReading) return 0;
    if (isKnownAsset || isAsset(access.url)) {
      if (!visit.load(access)) return 0;
      this.#site.noteReader();
      return TRAIT.reader;
    }
    visit.hasPage = true;
    if (!visit.hasFollowedLink && access.referrer !== '' && access.method === 'GET' && !isLoginForm(access.url)) {
      visit.hasFollowedLink = true;
      this.#site.noteFollower();
    }
    return 0;
  }

  #addressOf({ peer, forwardedFor }: Access): string | undefined {
    const address = readAddress(peer);
    if (forwardedFor === '') return address;
    return clientBehind(address, forwardedFor.split(','), this.#isTrustedProxy, readAddress);
  }
}
