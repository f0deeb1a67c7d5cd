import { createRequire } from 'node:module';
import type { Config } from '@bad-ips/core/config/schema';
import type { WebRequest } from '@bad-ips/core/protocol/finding';
import { declaredName } from '@bad-ips/core/text/declared-name';
import { detached } from '@bad-ips/core/text/detached';
import { extensionOf, isAsset, isPageUrl, SERVICE_AGENT } from '@bad-ips/core/text/request-kinds';
import { anyOf, forbiddenBy, loopTest, wildcard } from '@bad-ips/core/text/urls';
import { describeError, UserError } from '@bad-ips/core/text/user-error';
import { engineClaimedBy } from './engines.ts';
import { BIT, DECLARED_ERRAND } from './signals.ts';

const MAX_TEXT = 2048;
const CACHED_AGENTS = 4096;
/** Tools that anyone can run, so their names declare nobody. */
const SPAM_AGENTS = ['scrapy', 'httrack', 'headlesschrome', 'phantomjs', 'webcopier', 'xrumer'];
const SPAM_REFERRERS = ['semalt', 'darodar', 'buttons-for', 'best-seo', 'free-traffic', 'viagra', 'casino', 'payday'];

/** A scanner's misses and redirects are no pages read. It answers for them by itself, and its network does not. */
function isMiss(status: number): boolean {
  return (status >= 300 && status <= 410 && status !== 403) || status === 444;
}

const clipped = (text: string): string => (text.length > MAX_TEXT ? text.slice(0, MAX_TEXT) : text);

/** URLs are hostile, so an operator's patterns run in linear time. The engine is large, and loaded only for them. */
export function compilePatterns(key: string, patterns: readonly string[]): (url: string) => boolean {
  if (patterns.length === 0) return () => false;
  const { RE2JS }: typeof import('re2js') = createRequire(import.meta.url)('re2js');
  const compiled = patterns.map((pattern) => {
    try {
      return RE2JS.compile(pattern);
    } catch (error) {
      throw new UserError(`bad value ${JSON.stringify(pattern)} for ${key} in [robots]: ${describeError(error)}`);
    }
  });
  return (url) => compiled.some((pattern) => pattern.matcher(url).find());
}

interface ScoredAgent {
  agent: string;
  signals: number;
  /** The search engine that it claims to be, or else the name that it declares. */
  name: string | undefined;
}

/**
 * An agent's own signals, and which of page, robotPage and harmless its plain requests are. On real access logs the
 * cache saves 350 ns a request, about 6% of a line's cost in `scan`: two thirds by the map, one by the slots before it.
 */
function agentScorer(spamAgents: readonly string[]): (agent: string) => ScoredAgent {
  const spam = new RegExp(anyOf([...SPAM_AGENTS, ...spamAgents]), 'i');
  const known = new Map<string, ScoredAgent>();
  const recent = new Array<ScoredAgent | undefined>(CACHED_AGENTS);
  const score = (agent: string): ScoredAgent => {
    const engine = engineClaimedBy(agent);
    if (engine) return { agent, signals: BIT.fakeEngine | BIT.page, name: engine.name };
    if (spam.test(agent)) return { agent, signals: BIT.spamAgent | BIT.page, name: undefined };
    const name = declaredName(agent);
    const signals = (SERVICE_AGENT.test(agent) ? BIT.harmless : 0) | (name ? BIT.robotPage : 0);
    return { agent, signals: signals || BIT.page, name };
  };
  const remember = (agent: string): ScoredAgent => {
    if (known.size >= CACHED_AGENTS) known.clear();
    const scored = score(detached(agent));
    known.set(scored.agent, scored);
    return scored;
  };
  return (agent) => {
    // The map hashes all of an agent, which is slow. Its length and a few characters mostly find it sooner.
    let slot = agent.length;
    for (let at = agent.length - 2, n = 0; at > 0 && n < 3; at -= 14, n++) slot = slot * 31 + agent.charCodeAt(at);
    slot &= CACHED_AGENTS - 1;
    let scored = recent[slot];
    if (scored?.agent !== agent) {
      scored = known.get(agent) ?? remember(agent);
      recent[slot] = scored;
    }
    return scored;
  };
}

export interface RequestScorer {
  /** A request's signals, as bits. */
  signalsOf(request: WebRequest): number;
  /** The engine behind the signal `fakeEngine`, or the name behind `robotPage`. */
  nameOf(request: WebRequest, signals: number): string | undefined;
}

export function createRequestScorer(rules: Config['robots'], robotsTxts: readonly string[]): RequestScorer {
  const scoreAgent = agentScorer(rules.spam_agents);
  const spamReferrer = new RegExp(`^https?://[^/]*?(?:${anyOf([...SPAM_REFERRERS, ...rules.spam_referrers])})`, 'i');
  const isLoop = loopTest(rules.once_words);
  const traps = rules.trap_paths.map(wildcard);
  const forbidders = robotsTxts.map(forbiddenBy);
  const isBad = compilePatterns('bad_patterns', rules.bad_patterns);
  const isGood = compilePatterns('good_patterns', rules.good_patterns);

  function signalsOf({ method, url: whole, status, user, referrer, agent }: WebRequest): number {
    const url = clipped(whole);
    const offence = traps.length > 0 && traps.some((matches) => matches(url)) ? BIT.trap : isBad(url) ? BIT.pattern : 0;
    if (offence) return offence | (scoreAgent(clipped(agent)).signals & BIT.robotPage);
    if (isGood(url)) return BIT.browsing;

    const mark = url.indexOf('?');
    const extension = extensionOf(url, mark < 0 ? url.length : mark);
    if (isAsset(extension)) return BIT.browsing;

    const path = mark < 0 ? url : url.slice(0, mark);
    const query = mark < 0 ? '' : url.slice(mark + 1);
    const { signals: byAgent, name } = scoreAgent(clipped(agent));
    if (byAgent & BIT.robotPage && path === '/robots.txt') return DECLARED_ERRAND;
    const isPage = method === 'GET' && status !== 304 && isPageUrl(path, query, extension);
    const loops = isPage && isLoop(url, path, query);
    // The server logs whatever name a client sends, so a name never excuses a loop.
    if (user && status >= 200 && status < 400 && !loops) return BIT.authenticated;

    let signals = isPage ? byAgent : BIT.harmless | (byAgent & BIT.fakeEngine);
    if (loops) signals |= BIT.loop;
    else if (isMiss(status)) signals &= ~BIT.page;
    if (!(signals & BIT.harmless)) {
      for (const forbids of forbidders) if (forbids(url, name)) signals |= BIT.forbidden;
    }
    if (referrer && spamReferrer.test(referrer)) signals |= BIT.spamReferrer | (byAgent & BIT.robotPage);
    return signals;
  }

  return {
    signalsOf,
    nameOf: ({ agent }, signals) =>
      signals & (BIT.fakeEngine | BIT.robotPage) ? scoreAgent(clipped(agent)).name : undefined,
  };
}
