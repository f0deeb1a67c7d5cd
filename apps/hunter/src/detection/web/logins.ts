import { TRAIT } from '@bad-ips/core/protocol/traits';
import { HOUR, MINUTE } from '@bad-ips/core/text/duration';
import { hashOf } from '@bad-ips/core/text/hash';
import type { Access } from '../detector.ts';
import { clientOf } from './agents.ts';
import { anyOf, type Match } from './rules.ts';
import { isSamePage, type Site } from './site.ts';
import type { Post, Visit } from './visits.ts';

const WORDPRESS_FORM = /\/wp-login\.php(?:$|\?(?!(?:.*&)?action=(?!login\b)))/;
/** WordPress serves these only to someone who has logged in. */
const WORDPRESS_ADMIN = /\/wp-admin\/(?:(?:index|admin|profile|edit|post|post-new|plugins|upload|about)\.php)?(?:$|\?)/;
const OTHER_FORM = anyOf(
  /\/(?:log_?in|log_?on|login_check|sign[_-]?in|authenticate(?:byname)?|sessions?|j_security_check)(?:\.(?:php|aspx?|jsp|html?|do|action))?\/?(?:$|\?)/i,
  /\/(?:administrator|admin|phpmyadmin)\/(?:index\.php)?$|[?&](?:_task=login|route=common\/login|q=user(?:\/login)?|do=login|option=com_login)(?:$|&)/,
);
/** Programs log in here, and a 200 means that they got in. */
const API = /\/(?:api|rest|v\d{1,2}|oauth2?|graphql|_matrix|ajax)\/|authenticate|\/sessions?\b/i;
const XMLRPC = /\/xmlrpc\.php(?:$|\?)/;
/** Automattic's 192.0.64.0/18, from which Jetpack calls. */
const JETPACK_NETWORK = /^192\.0\.(?:6[4-9]|[7-9]\d|1[01]\d|12[0-7])\./;
/** How many calls in a row, with answers of one size, are too many for each kind of caller. */
const MOST_CALLS = { script: 5, jetpack: 15, app: 40, signed: 300 };
const CALL_PAUSE = 2 * MINUTE;
const SIZE_NOISE = 40;
/** A page that proves a login comes this soon after the form. */
const LANDING_TIME = 5 * MINUTE;

const isRedirect = (status: number): boolean => status === 302 || status === 303;
/** No application answers a form with these. They are those of a port that sends everything elsewhere. */
const isMoved = (status: number): boolean => status === 301 || status === 307 || status === 308;

export const isLoginForm = (url: string): boolean => WORDPRESS_FORM.test(url) || OTHER_FORM.test(url);

function mostCallsOf(access: Access): number {
  const { url, agent, bare } = access;
  if (!bare && clientOf(access) !== 'app') return MOST_CALLS.script;
  if (url.includes('for=jetpack')) return MOST_CALLS.signed;
  return /jetpack|^wordpress\.com/i.test(agent) ? MOST_CALLS.jetpack : MOST_CALLS.app;
}

/** WordPress answers a wrong password with 200, and always with the same text. */
function judgeCall(access: Access, ip: string, visit: Visit): Match | undefined {
  const { status, size, agent, bare } = access;
  const client = clientOf(access);
  // No browser speaks XML-RPC, so a client that says it is one lies.
  if (!bare && client !== 'app' && (client !== 'script' || agent === '' || agent.startsWith('Mozilla')))
    return { name: 'xmlrpc-guess', traits: TRAIT.scripted | TRAIT.damning };
  const last = visit.calls && visit.at - visit.calls.at <= CALL_PAUSE ? visit.calls : undefined;
  const count = !last ? 1 : Math.abs(size - last.size) <= SIZE_NOISE ? last.count + 1 : last.count >> 1;
  visit.calls = { count, at: visit.at, size };
  const isGuess = count > mostCallsOf(access) || (client === 'script' && status >= 300);
  if (isGuess && !JETPACK_NETWORK.test(ip)) return { name: 'xmlrpc-guess', traits: TRAIT.scripted };
  return status === 200 ? { name: 'xmlrpc', traits: 0 } : undefined;
}

function judgeForm(access: Access, visit: Visit, site: Site): Match | undefined {
  const { url, status, referrer, bare } = access;
  const isWordPress = WORDPRESS_FORM.test(url);
  if (!isWordPress && !OTHER_FORM.test(url)) return undefined;
  const form = hashOf(url.split('?', 1)[0] ?? '');
  const before = visit.post?.form === form && visit.at - visit.post.at < HOUR ? visit.post : undefined;
  const isForPeople = isWordPress || (!API.test(url) && clientOf(access) !== 'app');
  const isScripted = isForPeople && !visit.hasAssets && (site.servesAssets || isMoved(status));
  // WordPress shows the form again after a failure, and redirects after a login.
  const isRefused =
    status === 401 || status === 403 || (isWordPress && (status === 200 || (isMoved(status) && isScripted)));
  if (!isRefused && (status >= 400 || status < 200)) return undefined;

  let outcome: Post['outcome'] = 'unclear';
  if (isRefused) outcome = 'refused';
  else if (isWordPress && isRedirect(status)) outcome = 'redirected';
  else if (before?.outcome === 'refused' && (isRedirect(status) || (status < 300 && !isForPeople))) outcome = 'taken';
  visit.post = { form, at: visit.at, outcome, wentOn: false };
  // Many forms answer right and wrong alike. Whoever got in goes on to another page, and does not post again.
  if (!isRefused && !(isScripted && before && !before.wentOn && outcome !== 'taken')) return undefined;
  const isBlind = isWordPress && isScripted && !bare && referrer === '' && !visit.hasSeenForm;
  return { name: 'failed-login', traits: (isScripted ? TRAIT.scripted : 0) | (isBlind ? TRAIT.damning : 0) };
}

/** Whether a POST is a failed attempt to log in. */
export function attemptOf(access: Access, ip: string, visit: Visit, site: Site): Match | undefined {
  if (access.status === 429 || access.status >= 500) return undefined;
  return XMLRPC.test(access.url) ? judgeCall(access, ip, visit) : judgeForm(access, visit, site);
}

/** Takes a page that was served after a form was posted, and says whether it proves a login. */
export function provesLogin(access: Access, visit: Visit, site: Site): boolean {
  const { post } = visit;
  if (!post || isLoginForm(access.url)) return false;
  const { at, outcome } = post;
  const isAdminPage = WORDPRESS_ADMIN.test(access.url) && !isSamePage(access.size, site.fallbackSize);
  const isProof = outcome === 'taken' || (outcome === 'redirected' && isAdminPage);
  if (isProof) visit.post = undefined;
  else post.wentOn = true;
  return isProof && visit.at - at <= LANDING_TIME && !visit.hasProbed;
}
