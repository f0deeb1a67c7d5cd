import { DAY, parseDuration, SECOND } from '../../text/duration.ts';
import {
  blockTime,
  duration,
  endpoint,
  expected,
  fieldOf,
  flag,
  integer,
  oneOf,
  optional,
  path,
  ports,
  prefixes,
  prefixesAndNames,
  secret,
  url,
  words,
} from '../fields.ts';
import { parseRedisUrl } from '../redis-url.ts';

export const global = {
  state_dir: optional(
    path(
      '',
      'The folder for databases and keys. Unset: /var/lib/bad_ips for root, and ~/.local/state/bad_ips for other users.',
    ),
  ),
  redis_url: {
    ...secret(
      'Your own Redis, as redis://, rediss:// (TLS), redis+sentinel://HOST:PORT,HOST:PORT/MASTER or unix:///PATH. Unset: the gatherer starts a private Redis, and a hunter uses the one that its token names.',
    ),
    parse: (value: string) => (value === '' ? undefined : parseRedisUrl(value)),
  },
  redis_ca_file: optional(path('', "The CA certificate for Redis's TLS, if the system does not already trust it.")),
  never_block_cidrs: prefixesAndNames('', 'Addresses, prefixes and host names that are never blocked.'),
  resolve_interval: fieldOf((value) => {
    const span = parseDuration(value) ?? 0;
    return span >= SECOND && span <= DAY ? span : expected('a duration from 1s to 1d');
  })('1m', 'How often allowed host names are looked up again.'),
  trusted_proxies: prefixes(
    '',
    'Addresses and prefixes of your proxies. Their X-Forwarded-For is believed, and they are never blocked.',
  ),
  protect_private_ranges: flag(
    '1',
    '1: never block the private ranges 10/8, 172.16/12, 192.168/16, 100.64/10 and fc00::/7.',
  ),
  offline: flag('0', '1: download nothing, and ask no service on the internet.'),
  proxy_url: optional(
    url('http', 'https')(
      '',
      'The HTTP proxy for requests to the internet. Unset: the variables HTTPS_PROXY and NO_PROXY decide.',
    ),
  ),
  log_level: fieldOf(oneOf(['debug', 'info', 'warn', 'error']))('info', 'How much to log: debug, info, warn or error.'),
  log_format: fieldOf(oneOf(['auto', 'text', 'json']))(
    'auto',
    'text, json or auto. auto writes text to a terminal and to the journal, and JSON elsewhere.',
  ),
};

/** Each has a module in the hunter's registry of back ends. */
export const BACK_END_NAMES = ['firewalld', 'nftables', 'ipset'] as const;
export type BackEndName = (typeof BACK_END_NAMES)[number];

/** A hunter keeps the start times of this many blocks for each target. */
export const MOST_RECIDIVE_BLOCKS = 100;

export const hunter = {
  name: optional(fieldOf(String)('', 'The name that this hunter was enrolled under. Unset: the one in its token.')),
  token: secret(
    'The token that `bad_ips enroll` prints, which joins this hunter to a fleet. Unset: the hunter protects this host alone.',
  ),
  file_sources: words(
    '',
    'The log files to follow, as paths or globs. If you name no log at all, the hunter finds the logs by itself.',
  ),
  journal_units: words('', 'The systemd units whose journal to follow.'),
  access_log_formats: {
    ...fieldOf(String)(
      '',
      "Your own access log formats. Paste nginx's log_format or Apache's LogFormat directives unchanged, and indent each line after the first.",
    ),
    verbatim: true as const,
  },
  discover: flag('0', '1: go on finding logs automatically, in addition to those that you name.'),
  firewall: fieldOf(oneOf(['auto', ...BACK_END_NAMES, 'none']))(
    'auto',
    `The firewall to use: auto, ${BACK_END_NAMES.join(', ')} or none. auto is firewalld if it runs, else ${BACK_END_NAMES.slice(1).join(', else ')}.`,
  ),
  max_failures: integer(1)(
    '5',
    "How many failures within find_time block an address. A rule's weight can make one attempt count as several.",
  ),
  find_time: duration('10m', 'The period over which failures are counted.'),
  block_time: blockTime(
    '1h',
    "How long an address's first block on this host lasts: a duration, or forever. Each further block lasts twice as long.",
  ),
  max_block_time: blockTime('8d', 'The longest that doubling can make a block: a duration, or forever.'),
  recidive_blocks: optional(
    integer(1, MOST_RECIDIVE_BLOCKS)(
      '',
      'An address that gets this many blocks of every port within recidive_find_time is blocked for recidive_block_time. Unset: this is off.',
    ),
  ),
  recidive_find_time: duration('1d', 'The period over which recidive_blocks are counted.'),
  recidive_block_time: blockTime('1w', 'How long the block after recidive_blocks lasts: a duration, or forever.'),
  service_block_time: duration('10m', "How long a block of one service's ports lasts."),
  never_block_ports: ports('', 'Ports that no block ever closes, such as 25/tcp. A bare number is TCP and UDP.'),
  lenient: flag(
    '1',
    '1: go easy on failures that show no sign of an attack. 0: always block every port at max_failures, even for an address that has logged in before.',
  ),
  max_firewall_entries: integer(1)(
    '1000000',
    'The most entries to put in the firewall. Past that, the blocks that end soonest are left out.',
  ),
  max_outbox_events: integer(100)(
    '500000',
    'The most events to keep while the gatherer cannot be reached. Past that, the oldest findings are dropped.',
  ),
  listen: endpoint('127.0.0.1:9471', "The HOST:PORT of the hunter's /metrics and /healthz, or off."),
};

export const gatherer = {
  listen: endpoint('127.0.0.1:9470', 'The HOST:PORT of the dashboard, the API, /metrics and /healthz, or off.'),
  admin_token: secret('The token that opens the dashboard and the API. Unset: one is made at the first start.'),
  redis_listen: endpoint(
    'off',
    "The HOST:PORT at which hunters on other hosts reach the gatherer's private Redis over TLS, or off.",
  ),
  redis_acl: flag('1', '1: give each hunter its own Redis user. Set 0 on a managed Redis that forbids ACL SETUSER.'),
  fleet_max_failures: integer(1)(
    '8',
    'An address with this many failures on all hosts together is reviewed, even if no hunter has blocked it.',
  ),
  fleet_find_time: duration('1d', 'The period over which fleet_max_failures are counted.'),
  flagged_block_time: duration(
    '4h',
    'How long every host blocks an address that the review finds suspicious. Such a block has a warning flag.',
  ),
  confident_block_time: blockTime(
    '8d',
    'How long every host blocks an address that the review finds malicious: a duration, or forever.',
  ),
  hunter_blocks_per_hour: integer(1)(
    '1000',
    "The most fleet blocks that one hunter's evidence alone can cause in an hour. Further blocks stay on its own host.",
  ),
  evidence_retention: duration('30d', 'How long the findings that hunters report are kept.'),
  max_evidence_rows: integer(1000)('20000000', 'The most findings to keep. Past that, the oldest are deleted early.'),
  history_retention: duration('400d', 'How long ended blocks and the audit trail are kept.'),
  feed_length: integer(10)(
    '2000',
    'How much of the feed of changes Redis keeps. A hunter that is further behind gets a snapshot of everything.',
  ),
};
