import { type AlertEvent, DEFAULT_EVENTS, ROUTINE_EVENTS } from '../../protocol/alert.ts';
import { HOUR } from '../../text/duration.ts';
import { duration, expected, fieldOf, listOf, oneOf, optional, secret, text, url, words } from '../fields.ts';

const TYPES = ['webhook', 'slack', 'discord', 'teams', 'telegram', 'ntfy', 'matrix', 'mail', 'command'] as const;

export const LONGEST_WAIT = HOUR;

const eventNames = listOf(oneOf(['default', ...DEFAULT_EVENTS, ...ROUTINE_EVENTS]))('', '');
const events = fieldOf((value): readonly AlertEvent[] =>
  eventNames.parse(value).flatMap((name) => (name === 'default' ? DEFAULT_EVENTS : name)),
);

const wait = fieldOf((value) => {
  const span = duration('', '').parse(value);
  return span <= LONGEST_WAIT ? span : expected('at most 1h');
});

export const alert = {
  type: fieldOf(oneOf(TYPES))('webhook', `Where the alerts go: one of ${TYPES.join(', ')}.`),
  url: {
    ...optional(url('https', 'http')('', 'The URL to send to. The types mail and command take none.')),
    secret: true as const,
  },
  events: events(
    'default',
    `What to send: any of ${[...DEFAULT_EVENTS, ...ROUTINE_EVENTS].join(', ')}. The word default stands for all but ${ROUTINE_EVENTS.join(' and ')}.`,
  ),
  secret: secret(
    "The key that signs a webhook's messages: whsec_ followed by 24 to 64 bytes in base64. Unset: they are not signed.",
  ),
  token: secret('The access token for Matrix or ntfy.'),
  to: text('', "Who gets the messages: mail addresses, a Telegram chat's id, or a Matrix room's id."),
  from: optional(text('', 'The sender of mail. Unset: email_from in [reporting].')),
  command: words(
    '',
    'The program to run, as an absolute path and its arguments. It runs with no shell, and gets JSON on its input.',
  ),
  digest_time: optional(
    wait(
      '',
      'The least time between two messages. Alerts in between are sent together. Unset: 5s to 1m, depending on the type.',
    ),
  ),
  timeout: wait('15', 'How long to wait for the target to accept one message.'),
};
