import { BITS, PUZZLES, solve } from '../../packages/guard/dist/puzzle.js';
import { visit } from './site.js';

export const HTML = { headers: { accept: 'text/html,*/*;q=0.8' } };

/** Where a page of the challenge leads. */
export const nextOf = ({ body }) =>
  /id="next" href="([^"]*)"/.exec(body)[1].replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));

export const ticketOf = (page) => nextOf(page).split('bad_ips=')[1];

export const answerTo = (ticket) =>
  [ticket, ...Array.from({ length: PUZZLES }, (_, puzzle) => solve(ticket.split('.')[1], puzzle, BITS))].join('~');

/** Does a browser's work, and gives the Cookie header that it would send. */
export async function earnPass(port, from) {
  const ticket = ticketOf(await visit(port, from, '/page', HTML));
  const { headers } = await visit(port, from, `/page?bad_ips=${answerTo(ticket)}`, HTML);
  return headers['set-cookie'][0].split(';')[0];
}
