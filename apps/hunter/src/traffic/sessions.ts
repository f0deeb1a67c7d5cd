import { createHash } from 'node:crypto';
import type { IncomingHttpHeaders, OutgoingHttpHeaders } from 'node:http';
import type { Log } from '@bad-ips/core/platform/log';
import { SECOND } from '@bad-ips/core/text/duration';
import { describeError } from '@bad-ips/core/text/user-error';

const REMEMBER_YES = 30 * SECOND;
/** Short, because some applications keep the cookie when its owner logs in. */
const REMEMBER_NO = SECOND;
const MAX_REMEMBERED = 5000;
/** A crawl with made-up cookies must not turn into load on the application. */
const MAX_UNDER_WAY = 32;
const TIMEOUT = 2 * SECOND;

/** Asks the application whether a request's credentials are those of a logged-in user. */
export function sessionChecker(url: string | undefined, log: Log): (headers: IncomingHttpHeaders) => Promise<boolean> {
  const answers = new Map<string, { until: number; loggedIn: Promise<boolean> }>();
  let underWay = 0;
  let lastFault = '';

  function fault(message: string): false {
    if (message !== lastFault)
      log.error(`session_url ${message}, so nobody from a blocked network counts as logged in`);
    lastFault = message;
    return false;
  }

  async function accepts(target: string, headers: OutgoingHttpHeaders): Promise<boolean> {
    const { get } = await (target.startsWith('https:') ? import('node:https') : import('node:http'));
    return new Promise((resolve, reject) => {
      get(target, { headers, agent: false, signal: AbortSignal.timeout(TIMEOUT) }, (response) => {
        resolve(Math.floor((response.statusCode ?? 0) / 100) === 2);
        response.destroy();
      }).on('error', reject);
    });
  }

  async function ask(target: string, credentials: OutgoingHttpHeaders): Promise<boolean> {
    underWay++;
    try {
      if (!(await accepts(target, credentials))) return false;
      if (await accepts(target, {})) return fault('accepts a request with no credentials');
      lastFault = '';
      return true;
    } catch (error) {
      return fault(`failed (${describeError(error)})`);
    } finally {
      underWay--;
    }
  }

  return async ({ cookie, authorization }) => {
    if (!url || !(cookie || authorization)) return false;
    const key = createHash('sha256').update(`${cookie}\n${authorization}`).digest('base64');
    const known = answers.get(key);
    if (known && known.until > Date.now()) return known.loggedIn;
    if (underWay >= MAX_UNDER_WAY) return false;
    if (answers.size >= MAX_REMEMBERED) answers.clear();
    const loggedIn = ask(url, { ...(cookie && { cookie }), ...(authorization && { authorization }) });
    const answer = { until: Date.now() + TIMEOUT, loggedIn };
    answers.set(key, answer);
    const passed = await loggedIn;
    answer.until = Date.now() + (passed ? REMEMBER_YES : REMEMBER_NO);
    return passed;
  };
}
