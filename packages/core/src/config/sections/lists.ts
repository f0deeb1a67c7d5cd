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
    )(
      '',
      "The list's https:, http: or file: URL. Lists named spamhaus-drop, firehol-level1, blocklist-de, ipsum or tor-exits need none.",
    ),
  ),
  action: optional(
    fieldOf(oneOf(['block', 'challenge', 'score', 'exempt']))(
      '',
      'What to do with a listed address: block, challenge, score or exempt. Unset: block, but score for tor-exits.',
    ),
  ),
  countries: countries('', 'The countries whose addresses are on the list, as codes such as NL.'),
  asns: asNumbers('', 'The ASes whose addresses are on the list, such as AS64500.'),
  service: optional(service('', 'Limits a block to this one service, such as ssh. action = exempt needs it.')),
  points: integer(1, 30)('20', "The points that action = score adds to a listed address's review, up to 30."),
  refresh: optional(
    duration(
      '',
      'How often the list is fetched, from 1m to 1d. Without a url, the least is 1h. Unset: 1h, or 1d for some named lists.',
    ),
  ),
};
