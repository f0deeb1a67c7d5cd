import { createRequire } from 'node:module';
import type { Config } from '@bad-ips/core/config/schema';
import type { WebRequest } from '@bad-ips/core/protocol/finding';
import { detached } from '@bad-ips/core/text/detached';
import { describeError, UserError } from '@bad-ips/core/text/user-error';
import { engineClaimedBy } from './engines.ts';
import { BIT } from './signals.ts';
import { forbiddenBy, repeatsParameters, repeatsSegments, wildcard } from './urls.ts';

const MAX_TEXT = 2048;
const CACHED_AGENTS = 4096;

/** What follows the last dot before `end`, in lower case. */
function extensionOf(url: string, end: number): string {
  const dot = url.lastIndexOf('.', end - 1);
  return dot < 0 ? '' : url.slice(dot + 1, end).toLowerCase();
}

const extensions = (list: string): Set<string> => new Set(list.split(' '));

/** What a browser loads to draw a page. */
const ASSETS = extensions('css js mjs png jpg jpeg gif webp avif svg ico woff woff2 ttf otf eot wasm');
/** Fetched without assets by honest programs: feeds, data and downloads. */
const NOT_PAGES = extensions(
  'xml rss atom json ics map webmanifest gz tgz bz2 xz zst zip deb rpm jar whl iso mp3 mp4 webm m3u8 ts',
);
const NOT_PAGE_PATH =
  /^\/(?:$|robots\.txt$|\.well-known\/|(?:api|ocs|remote\.php|_matrix|v\d|login|help|healthz?|status|ping)(?:\/|$))|\/(?:feed|rss|atom|info\/refs)\/?$/;
const FEED_QUERY = /(?:^|&)feed=|=(?:rss|atom)\d*(?:&|$)/;
/** Programs that come from many addresses on behalf of people: feed readers, link previews, monitors, sync clients. */
const SERVICE_AGENT =
  /feed|rss|subscriber|podcast|mastodon|pleroma|akkoma|misskey|friendica|synapse|externalhit|slackbot|discordbot|twitterbot|telegrambot|whatsapp|uptime|pingdom|monitor|health|probe\/|^git\/|apt-http|nextcloud|mirall|davx|immich|mattermost/i;
const ROBOT_AGENT = /bot\b|spider|crawl|archiv/i;
const SPAM_AGENTS = [
  'scrapy',
  'httrack',
  'headlesschrome',
  'phantomjs',
  'bytespider',
  'mj12bot',
  'webcopier',
  'xrumer',
];
const SPAM_REFERRERS = ['semalt', 'darodar', 'buttons-for', 'best-seo', 'free-traffic', 'viagra', 'casino', 'payday'];

const clipped = (text: string): string => (text.length > MAX_TEXT ? text.slice(0, MAX_TEXT) : text);

function anyOf(words: readonly string[]): string {
  return words.map((word) => word.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('|');
}

/** URLs are hostile, so an operator's patterns run in linear time. The engine is large, and loaded only for them. */
function compilePatterns(key: string, patterns: readonly string[]): (url: string) => boolean {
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
}

/**
 * An agent's own signals, and which of page, robotPage and harmless its plain requests are. On real access logs the
 * cache saves 350 ns a request, about 6% of a line's cost in `scan`: two thirds by the map, one by the slots before it.
 */
function agentScorer(spamAgents: readonly string[]): (agent: string) => number {
  const spam = new RegExp(anyOf([...SPAM_AGENTS, ...spamAgents]), 'i');
  const known = new Map<string, ScoredAgent>();
  const recent = new Array<ScoredAgent | undefined>(CACHED_AGENTS);
  const score = (agent: string): number => {
    if (engineClaimedBy(agent)) return BIT.fakeEngine | BIT.page;
    if (spam.test(agent)) return BIT.spamAgent | BIT.page;
    if (SERVICE_AGENT.test(agent)) return BIT.harmless;
    return ROBOT_AGENT.test(agent) ? BIT.robotPage : BIT.page;
  };
  const remember = (agent: string): ScoredAgent => {
    if (known.size >= CACHED_AGENTS) known.clear();
    const scored = { agent: detached(agent), signals: score(agent) };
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
    return scored.signals;
  };
}

/** Gives a request's signals as bits. */
export type RequestScorer = (request: WebRequest) => number;

export function createRequestScorer(rules: Config['robots'], robotsTxts: readonly string[]): RequestScorer {
  const scoreAgent = agentScorer(rules.spam_agents);
  const spamReferrer = new RegExp(`^https?://[^/]*?(?:${anyOf([...SPAM_REFERRERS, ...rules.spam_referrers])})`, 'i');
  const onceWords = rules.once_words.length > 0 && new RegExp(`\\b(?:${anyOf(rules.once_words)})\\b`, 'gi');
  const traps = rules.trap_paths.map(wildcard);
  const forbidders = robotsTxts.map(forbiddenBy);
  const isBad = compilePatterns('bad_patterns', rules.bad_patterns);
  const isGood = compilePatterns('good_patterns', rules.good_patterns);

  return ({ method, url: whole, status, user, referrer, agent }) => {
    const url = clipped(whole);
    if (traps.some((matches) => matches(url))) return BIT.trap;
    if (isBad(url)) return BIT.pattern;
    if (isGood(url)) return BIT.browsing;

    const mark = url.indexOf('?');
    const extension = extensionOf(url, mark < 0 ? url.length : mark);
    if (ASSETS.has(extension)) return BIT.browsing;

    const path = mark < 0 ? url : url.slice(0, mark);
    const query = mark < 0 ? '' : url.slice(mark + 1);
    const byAgent = scoreAgent(clipped(agent));
    const isPage =
      method === 'GET' &&
      status !== 304 &&
      !NOT_PAGES.has(extension) &&
      !NOT_PAGE_PATH.test(path) &&
      !(query && FEED_QUERY.test(query));
    const loops =
      isPage && (repeatsSegments(path) || repeatsParameters(query) || (onceWords && url.match(onceWords)?.[1]));
    // The server logs whatever name a client sends, so a name never excuses a loop.
    if (user && status >= 200 && status < 400 && !loops) return BIT.authenticated;

    let signals = isPage ? byAgent : BIT.harmless | (byAgent & BIT.fakeEngine);
    if (loops) signals |= BIT.loop;
    if (!(signals & BIT.harmless) && forbidders.some((forbids) => forbids(url))) signals |= BIT.forbidden;
    if (referrer && spamReferrer.test(referrer)) signals |= BIT.spamReferrer;
    return signals;
  };
}
