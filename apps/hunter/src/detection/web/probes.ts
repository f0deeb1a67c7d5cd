import { TRAIT } from '@bad-ips/core/protocol/traits';
import { hashOf } from '@bad-ips/core/text/hash';
import type { Access } from '../detector.ts';
import { type Client, clientOf } from './agents.ts';
import type { Match, RuleName } from './rules.ts';
import { isSamePage, type Site } from './site.ts';
import { type Target, targetOf } from './urls.ts';
import type { Visit } from './visits.ts';

/** How many odd requests of a visit may pass as searches, or as the fault of whoever wrote a link. */
const MOST_EXCUSED = 30;
/** The misses that are no dictionary yet. A script that is surely missing counts two. */
const FREE_MISSES = { browser: 4, script: 2, scanner: 0 };
const MOST_MISSES = 16;
/** A crawler that is served this many pages for each odd request is following links. */
const SERVED_PER_ODD = 3;

const HEADER_INJECTION = /\$\{(?:jndi:|\$\{)|^\(\) \{|\}__[^|]{0,20}\|O:\d/;
const PAGE_URL = /^https?:\/\/[^/]+\/./;
const SEARCH_ENGINE = /^https?:\/\/(?:www\.)?(?:google|bing|yahoo|baidu|yandex|duckduckgo)\./;

/** `unclear` is a redirect, a refusal, or a page that the site may give for any path. */
type Answer = 'served' | 'missing' | 'unclear';

/** A request, with all that is known around it. */
interface Asked extends Target {
  access: Access;
  client: Client;
  answer: Answer;
  visit: Visit;
  site: Site;
}

const plain = (name: RuleName): Match => ({ name, traits: 0 });

export function injectsByHeader({ agent, referrer }: Access): boolean {
  return (
    (agent.includes('{') && HEADER_INJECTION.test(agent)) || (referrer.includes('{') && HEADER_INJECTION.test(referrer))
  );
}

function answerTo({ status, size }: Access, { aim, path }: Target, visit: Visit, site: Site): Answer {
  if (status === 404 || status === 410 || status === 444) return 'missing';
  if (status >= 300 && status !== 304) return 'unclear';
  if (aim === 'nothing' || aim === 'injection' || aim === 'traversal' || site.serves(path)) return 'served';
  const script = hashOf(path);
  const isFallback =
    isSamePage(size, site.fallbackSize) || (script !== visit.script && isSamePage(size, visit.scriptSize));
  visit.script = script;
  visit.scriptSize = size;
  return isFallback ? 'unclear' : 'served';
}

/** Scanners give the URL itself as their referrer, or the front page of a search engine. */
function followsLink({ access: { url, referrer, bare }, client, visit }: Asked): boolean {
  if (client !== 'browser') return false;
  if (bare) return visit.hasAssets;
  if (!referrer.startsWith('http') || referrer.endsWith(url)) return false;
  return visit.hasAssets || PAGE_URL.test(referrer) || (visit.hasPage && !SEARCH_ENGINE.test(referrer));
}

/** Anyone can lead a crawler to any URL, so one request never condemns it. */
function grave(name: RuleName, { client, visit, access }: Asked): Match | undefined {
  if (client === 'crawler' && access.method !== 'POST') {
    return ++visit.excused * SERVED_PER_ODD <= visit.served ? undefined : plain(name);
  }
  visit.hasProbed = true;
  return { name, traits: TRAIT.damning };
}

/** People search for code, and admins' tools put SQL and paths in their URLs. */
function judgePayload(name: RuleName, asked: Asked): Match | undefined {
  const { access, client, answer, isSearch, visit } = asked;
  if (answer === 'served' && client === 'browser') {
    if (visit.isLoggedIn) return undefined;
    const isTyped = isSearch ? visit.hasAssets || access.referrer !== '' : visit.hasAssets && followsLink(asked);
    if (isTyped && visit.excused++ < MOST_EXCUSED) return undefined;
  }
  const mayBeTyped = isSearch && access.status < 400 && (client === 'browser' || client === 'app');
  return mayBeTyped ? plain(name) : grave(name, asked);
}

/** A file that is there may be meant to be: a download, a listed folder, or a user's own. */
function judgeFile(name: RuleName, asked: Asked): Match | undefined {
  const { access, aim, path, client, answer, visit, site } = asked;
  const isAtRoot = path.lastIndexOf('/') === 0 || path.startsWith('/.');
  if (access.status === 401 && (access.user !== '' || client === 'app' || !isAtRoot)) return undefined;
  if (answer === 'served' && !visit.hasProbed) {
    const isOffered = client === 'app' || client === 'crawler' || access.user !== '' || followsLink(asked);
    if (aim !== 'secret' || (isOffered && !isAtRoot)) return undefined;
  }
  if (aim === 'secret' && isAtRoot && access.status === 200) site.fallbackSize = access.size;
  if (aim === 'secret') return grave(name, asked);
  if (answer !== 'missing' && site.serves(path)) return undefined;
  // A download that is gone, or an article about a shell, leaves dead links behind.
  if (followsLink(asked) || client === 'app' || (aim === 'private-file' && !isAtRoot)) return plain(name);
  return grave(name, asked);
}

/** What proves little by itself, since dead links and a site's own people ask for it too. */
function judgeGuess(asked: Asked): Match | undefined {
  const { access, aim, path, client, answer, visit, site } = asked;
  const { url, status } = access;
  if (client === 'crawler' || client === 'app' || status === 401 || status === 429 || status >= 500) return undefined;
  if (followsLink(asked) && (visit.hasAssets || visit.excused++ < MOST_EXCUSED)) return undefined;
  // Scripts join a base that ends in a slash to a path that starts with one.
  const isSuspect = visit.hasProbed || url.startsWith('//');
  if (aim === 'user-listing') return answer !== 'served' || isSuspect ? plain(aim) : undefined;
  if (answer !== 'missing' && site.serves(path)) return undefined;
  if (aim === 'weak-spot' && (answer !== 'served' || isSuspect)) return plain(aim);
  if (answer === 'served') return undefined;

  const isNew = visit.isNew(path);
  // A link to a script mostly has a query, and a guess at its name has none.
  if (isNew) visit.misses = Math.min(MOST_MISSES, visit.misses + (answer === 'missing' && !url.includes('?') ? 2 : 1));
  // A person reloads a bookmark that has gone dead.
  const isReload = !isNew && client === 'browser' && !access.bare && !path.endsWith('.php');
  if (aim === 'admin-page' && answer === 'missing' && !isReload) return plain(aim);
  return isNew && (visit.hasProbed || visit.misses > FREE_MISSES[client]) ? plain('dictionary') : undefined;
}

function judgeAim(asked: Asked): Match | undefined {
  const { aim } = asked;
  if (aim === 'traversal' || aim === 'injection') return judgePayload(aim, asked);
  // Other methods are those of file sync.
  if (aim === 'nothing' || !/^(?:GET|HEAD|POST)$/.test(asked.access.method)) return undefined;
  if (aim === 'exploit') return grave('back-door', asked);
  if (aim === 'back-door') return judgeFile(aim, asked);
  return aim === 'secret' || aim === 'private-file' ? judgeFile('secrets', asked) : judgeGuess(asked);
}

/** Whether a request looks for a weak spot, judged by what the site serves and by what else the client has done. */
export function probeOf(access: Access, visit: Visit, site: Site): Match | undefined {
  const target = targetOf(access.url);
  const { aim, path, isSearch } = target;
  const client = clientOf(access);
  const answer = answerTo(access, target, visit, site);
  const asked: Asked = { aim, path, isSearch, access, client, answer, visit, site };
  const probe = judgeAim(asked);
  if (probe) return probe;
  if (client === 'scanner') return plain('scanner');
  if (answer === 'served' && aim !== 'nothing' && !visit.hasProbed && (client === 'crawler' || followsLink(asked)))
    site.noteServed(path);
  const isOrdinary = answer === 'served' || (aim === 'nothing' && access.status < 400);
  if (isOrdinary && path !== '/') visit.misses = Math.max(0, visit.misses - (answer === 'served' ? 2 : 1));
  return undefined;
}
