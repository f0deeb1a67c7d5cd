import {
  blockTime,
  blockTimes,
  duration,
  fieldOf,
  integer,
  lines,
  listOf,
  oneOf,
  optional,
  ports,
  text,
  words,
} from '../fields.ts';

/** `[rule:ssh/failed-password]` tunes one rule, `[rule:ssh]` all of a service's. */
export const rule = {
  mode: optional(
    fieldOf(oneOf(['on', 'observe', 'off']))('', 'on, observe (report but never block) or off. Unset: on.'),
  ),
  weight: optional(
    integer(0, 100)('', "How many failures one matching attempt counts as. Unset: the rule's built-in weight."),
  ),
  max_failures: optional(
    integer(1)('', 'How many failures within find_time block an address. Unset: the value in [hunter].'),
  ),
  find_time: optional(duration('', 'The period over which failures are counted. Unset: the value in [hunter].')),
  block_time: optional(
    blockTime('', 'How long a first block lasts: a duration, or forever. Unset: the value in [hunter].'),
  ),
  repeat_block_times: optional(
    blockTimes(
      '',
      "How long an address's second block lasts, its third, and so on, as in 1h 1d forever. The last value holds from then on. Unset: each is twice the one before.",
    ),
  ),
  ports: optional(
    ports(
      '',
      'The ports that a block of this service closes, such as 2222/tcp. Set it for a whole service, not for one rule. Unset: the ports that the service listens on.',
    ),
  ),
};

export const detector = {
  file_sources: words(
    '',
    'The log files to follow, as paths or globs. If neither this nor journal_units is set, the patterns are tried on every log.',
  ),
  journal_units: words('', 'The systemd units whose journal to follow.'),
  patterns: lines(
    '',
    'Regular expressions (RE2) that match a failure, one on each line. <IP> stands for the address, and <USER> for the account.',
  ),
  success_patterns: lines('', 'Patterns that match a login. A login forgives the failures of its <USER>.'),
  ignore_patterns: lines('', 'A line that matches one of these is never a failure.'),
  fail2ban_filter: text(
    '',
    'The path of a fail2ban filter to use. Give options as a jail does: PATH[mode=aggressive].',
  ),
  fail2ban_failregex: lines(
    '',
    "Patterns in fail2ban's syntax, one on each line. They add to those of fail2ban_filter, if that is set.",
  ),
  fail2ban_ignoreregex: lines(
    '',
    "Patterns in fail2ban's syntax for lines to ignore. They add to those of fail2ban_filter.",
  ),
  json_fields: words(
    '',
    'For a JSON log, the fields to match. The patterns see their values joined by tabs. Write a nested field as `client.ip`.',
  ),
  traits: listOf(oneOf(['refusal', 'retries', 'program', 'web', 'mail']))(
    '',
    'What kind of failure this is, so that it is judged fairly. Any of refusal (no password was tried), retries (clients retry a stored password by themselves), program (a job, not a person, holds the secret), web and mail.',
  ),
  ...rule,
};
