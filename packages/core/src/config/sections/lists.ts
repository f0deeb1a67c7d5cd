import { asNumbers, duration, expected, fieldOf, integer, listOf, oneOf, optional, url } from '../fields.ts';

const countries = listOf((value) =>
  /^[a-z]{2}$/i.test(value) ? value.toUpperCase() : expected(`a country code such as NL, not "${value}"`),
);
const service = fieldOf((value) =>
  /^[\w.-]{1,64}$/.test(value) ? value : expected('the name of one service, such as ssh'),
);

export const list = {
  url: optional(
    url(
      'https',
      'http',
      'file',
    )('', 'Where the gatherer fetches it. Unset for spamhaus-drop, firehol-level1, blocklist-de, ipsum and tor-exits.'),
  ),
  action: optional(
    fieldOf(oneOf(['block', 'challenge', 'score', 'exempt']))(
      '',
      'block, challenge, score or exempt. Unset: block, but score for tor-exits.',
    ),
  ),
  countries: countries('', 'Countries whose addresses are on the list.'),
  asns: asNumbers('', 'ASes whose addresses are on the list.'),
  service: optional(service('', 'The one service at which it blocks or exempts.')),
  points: integer(1, 30)('20', 'What action = score adds to a review.'),
  refresh: optional(duration('', 'How often it is fetched, from 1m to 1d. Unset: 1h, or what a named list asks for.')),
};
