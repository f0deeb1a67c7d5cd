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
  weight: optional(integer(0, 100)('', "What one attempt counts. Unset: the rule's own weight.")),
  max_failures: optional(integer(1)('', "The weight that blocks an address. Unset: the hunter's.")),
  find_time: optional(duration('', "The window in which failures are counted. Unset: the hunter's.")),
  block_time: optional(blockTime('', "How long a first block lasts, or forever. Unset: the hunter's.")),
  repeat_block_times: optional(
    blockTimes(
      '',
      'How long the second block lasts, the third, and so on; the last holds from then on. Unset: doubling.',
    ),
  ),
  ports: optional(
    ports('', 'What a service block closes, such as 2222/tcp; only for a whole service. Unset: what it listens on.'),
  ),
};

export const detector = {
  file_sources: words('', 'Paths and globs to follow. With no source named, the patterns are tried on every source.'),
  journal_units: words('', 'systemd units whose journal to follow.'),
  patterns: lines(
    '',
    'RE2 patterns for a failure, one on each line. <IP> stands for the address, <USER> for the name.',
  ),
  success_patterns: lines('', 'Patterns for a login, which forgives the failures of its <USER>.'),
  ignore_patterns: lines('', 'A line that matches one of these is never a failure.'),
  fail2ban_filter: text('', "A fail2ban filter's path, with any options as a jail gives them: PATH[mode=aggressive]."),
  fail2ban_failregex: lines('', "Patterns in fail2ban's language, one on each line, beside or in place of a filter's."),
  fail2ban_ignoreregex: lines('', "Exceptions in fail2ban's language, beside the filter's."),
  json_fields: words(
    '',
    'For a JSON log, the fields that the patterns see, joined by tabs. `client.ip` names a nested one.',
  ),
  traits: listOf(oneOf(['refusal', 'retries', 'program', 'web', 'mail']))(
    '',
    'What the review should know of a failure: refusal (no password was tried), retries (clients retry a stored password), program (a job holds the secret), web, mail.',
  ),
  ...rule,
};
