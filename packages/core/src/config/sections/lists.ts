import { duration, fieldOf, integer, oneOf, optional, url } from '../fields.ts';

export const list = {
  url: optional(
    url(
      'https',
      'http',
      'file',
    )('', 'Where the gatherer fetches it. Unset for spamhaus-drop, firehol-level1, blocklist-de, ipsum and tor-exits.'),
  ),
  action: optional(
    fieldOf(oneOf(['block', 'challenge', 'score']))(
      '',
      'block, challenge or score. Unset: block, but score for tor-exits.',
    ),
  ),
  points: integer(1, 30)('20', 'What action = score adds to a review.'),
  refresh: optional(duration('', 'How often it is fetched, from 1m to 1d. Unset: 1h, or what a named list asks for.')),
};
