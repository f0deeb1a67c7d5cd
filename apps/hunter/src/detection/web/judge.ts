import type { Config } from '@bad-ips/core/config/schema';
import { clientBehind } from '@bad-ips/core/net/forwarded';
import { MAX_USER_LENGTH } from '@bad-ips/core/protocol/batch';
import type { Finding, FindingKind } from '@bad-ips/core/protocol/finding';
import { detached } from '@bad-ips/core/text/detached';
import { readAddress } from '../addresses.ts';
import type { Sessions } from '../attempts.ts';
import { type ActiveRule, activate } from '../compile.ts';
import type { Access, Rule } from '../detector.ts';
import { probeOf } from './probes.ts';

/** The rules for every web server's access log. */
export const WEB_RULES = {
  traversal: { kind: 'probe', weight: 3 },
  injection: { kind: 'probe', weight: 3 },
  secrets: { kind: 'probe', weight: 2 },
  'back-door': { kind: 'probe', weight: 3 },
  'admin-page': { kind: 'probe' },
  'open-proxy': { kind: 'probe', weight: 2 },
  malformed: { kind: 'probe' },
  // Browsers open spare connections, and send oversized cookies.
  'bad-request': { kind: 'probe', weight: 0 },
  'rate-limit': { kind: 'failure', traits: ['web', 'refusal'], bursts: true },
  'failed-auth': { kind: 'failure', traits: ['web', 'retries'], stage: 'verdict' },
  'failed-login': { kind: 'failure' },
  // Jetpack and WordPress's apps look the same as a guesser here.
  xmlrpc: { kind: 'failure', weight: 0 },
  login: { kind: 'success' },
  request: { kind: 'request' },
} satisfies Record<string, Omit<Rule, 'name' | 'patterns'>>;

type Name = keyof typeof WEB_RULES;

const LOGIN_PAGE = /\/(?:log_?in|sign_?in|sign-in|authenticate(?:byname)?|sessions?)(?:\.php)?\/?(?:$|\?)/i;
const WORDPRESS_LOGIN = /\/wp-login\.php(?:$|\?(?!(?:.*&)?action=))/;

function ruleFor(access: Access): Name {
  const { method, url, status, user } = access;
  if (method === '') return url === '' ? (status === 400 ? 'bad-request' : 'request') : 'malformed';
  // A forward proxy answers these, and asks for a password with 407.
  const proxied = method === 'CONNECT' || (url.startsWith('http') && status !== 404);
  if (proxied && status >= 400 && status !== 401 && status !== 407) return 'open-proxy';
  const probe = probeOf(access);
  if (probe) return probe;
  if (status === 401 && user !== '') return 'failed-auth';
  if (status === 429) return 'rate-limit';
  if (method === 'POST') {
    if ((status === 401 || status === 403) && LOGIN_PAGE.test(url)) return 'failed-login';
    // WordPress shows the form again after a failure, and redirects after a login.
    if (status === 200 && WORDPRESS_LOGIN.test(url)) return 'failed-login';
    if (status === 200 && url.endsWith('/xmlrpc.php')) return 'xmlrpc';
  }
  return status === 400 ? 'bad-request' : 'request';
}

/** Turns requests into findings. */
export class WebJudge {
  readonly #rules: Record<Name, ActiveRule>;
  readonly #sessions: Sessions;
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
    const ip = this.#clientOf(access);
    if (!ip) return undefined;
    const { url, status, user } = access;
    let rule = this.#rules[ruleFor(access)];
    let attempts = 1;
    if (user !== '' || status === 401 || rule.bursts) {
      const session = this.#sessions.open(0, ip, clock.time() ?? 0);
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
    if (rule.mode === 'off') rule = this.#rules.request;
    if (rule.mode === 'off') return undefined;
    return {
      service,
      rule: rule.id,
      kind: rule.kind as FindingKind,
      ip,
      weight: rule.weight * attempts,
      traits: rule.traits,
      user: user === '' ? undefined : detached(user.slice(0, MAX_USER_LENGTH)),
      observed: rule.mode === 'observe' || undefined,
      request: access,
    };
  }

  #clientOf({ peer, forwardedFor }: Access): string | undefined {
    const address = readAddress(peer);
    if (forwardedFor === '') return address;
    return clientBehind(address, forwardedFor.split(','), this.#isTrustedProxy, readAddress);
  }
}
