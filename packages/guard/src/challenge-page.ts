import { hash } from 'node:crypto';
import type { Refusal, SiteSettings } from './list.ts';
import { framed, html, REFUSAL_HEADERS, whyRefused } from './page.ts';
import { WAIT_SECONDS } from './passes.ts';
import { BITS, PUZZLES, solve } from './puzzle.ts';

/** Follows the link, after solving the puzzles if there are any. It yields now and then, so that the bar moves. */
const SCRIPT = `{
const solve = ${solve};
const bar = document.querySelector('progress');
let next = document.getElementById('next').href;
const work = () => {
  for (const since = Date.now(); bar && bar.value < bar.max; bar.value++) {
    if (Date.now() - since > 50) return setTimeout(work);
    next += '~' + solve(bar.dataset.id, bar.value, ${BITS});
  }
  location.replace(next + location.hash);
};
work();
}`;

export const CHALLENGE_HEADERS = {
  ...REFUSAL_HEADERS,
  'content-security-policy': `${REFUSAL_HEADERS['content-security-policy']}; script-src 'sha256-${hash('sha256', SCRIPT, 'base64')}'`,
};

const TITLE = 'Checking your browser';
const link = (url: string, text: string): string => `<a id="next" href="${html(url)}" rel="nofollow">${text}</a>`;
/** Not in a noscript element, so that it also serves a browser whose script is blocked or slow. */
const refresh = (seconds: number, url: string): string =>
  `<meta http-equiv="refresh" content="${seconds}; url=${html(url)}">\n`;

export function puzzlePage(refusal: Refusal, site: SiteSettings, ticket: string, next: string): string {
  const body = `<p role="status">This takes a moment, and then you get the page that you asked for. It needs a cookie.</p>
<progress aria-label="${TITLE}" max="${PUZZLES}" value="0" data-id="${html(ticket.split('.')[1] ?? '')}"></progress>
<p>If nothing has happened after ${WAIT_SECONDS} seconds, ${link(next, 'carry on')}.</p>
${whyRefused(refusal, site)}
<script>${SCRIPT}</script>`;
  return framed(TITLE, body, refresh(WAIT_SECONDS, next));
}

/** nginx cannot answer a refusal with a redirect. The script goes first, since it keeps the URL's fragment. */
export function onwardPage(next: string): string {
  const body = `<p role="status">The check is done. ${link(next, 'Carry on')}.</p>\n<script>${SCRIPT}</script>`;
  return framed(TITLE, body, refresh(0, next));
}

const DEAD_ENDS = {
  cookie: [
    'Cookies are needed',
    'Your browser did not send back the cookie that lets you in. Allow cookies for this site.',
  ],
  answer: ['The check failed', 'The answer was wrong, early, late or used before, or your connection has changed.'],
} as const;

/** It leads nowhere by itself, so that no browser loops. */
export function deadEndPage(refusal: Refusal, site: SiteSettings, fault: keyof typeof DEAD_ENDS, next: string): string {
  const [title, text] = DEAD_ENDS[fault];
  return framed(title, `<p>${text} ${link(next, 'Try again')}.</p>\n${whyRefused(refusal, site)}`);
}
