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
  type: fieldOf(oneOf(TYPES))('webhook', `One of ${TYPES.join(', ')}.`),
  url: { ...optional(url('https', 'http')('', 'Where to send. Not for mail or a command.')), secret: true as const },
  events: events('default', `Any of ${[...DEFAULT_EVENTS, ...ROUTINE_EVENTS].join(', ')}; default is all but blocks.`),
  secret: secret("A webhook's signing key: whsec_ and the base64 of 24 to 64 bytes. Unset: it is not signed."),
  token: secret('The access token for Matrix or ntfy.'),
  to: text('', "Mail addresses, Telegram's chat id, or Matrix's room id."),
  from: optional(text('', 'The sender of mail. Unset: email_from in [reporting].')),
  command: words('', 'An absolute path and its arguments. The program gets JSON on its input, with no shell.'),
  digest_time: optional(wait('', 'The least time between two messages. Unset: 5s to 1m, by the type.')),
  timeout: wait('15', 'How long the target may take over one message.'),
};
