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
    path('', 'Where state is kept. Unset: /var/lib/bad_ips for root, ~/.local/state/bad_ips for other users.'),
  ),
  redis_url: {
    ...secret(
      'redis://, rediss:// (TLS), redis+sentinel://HOST:PORT,HOST:PORT/MASTER or unix:///PATH. Unset: the private Redis, or on a hunter the one in its token.',
    ),
    parse: (value: string) => (value === '' ? undefined : parseRedisUrl(value)),
  },
  redis_ca_file: optional(path('', "The certificate that signed Redis's own, if the system does not trust it.")),
  never_block_cidrs: prefixesAndNames('', 'Addresses, prefixes and host names that are never blocked.'),
  resolve_interval: fieldOf((value) => {
    const span = parseDuration(value) ?? 0;
    return span >= SECOND && span <= DAY ? span : expected('a duration from 1s to 1d');
  })('1m', 'How often the host names on the allow list are resolved again.'),
  trusted_proxies: prefixes('', 'Proxies whose forwarded addresses are believed. They are never blocked.'),
  protect_private_ranges: flag('1', 'Never block 10/8, 172.16/12, 192.168/16, 100.64/10 and fc00::/7.'),
  offline: flag('0', '1: no download or outside look-up at all.'),
  proxy_url: optional(url('http', 'https')('', 'The proxy for outside requests. Unset: HTTPS_PROXY and NO_PROXY.')),
  log_level: fieldOf(oneOf(['debug', 'info', 'warn', 'error']))('info', 'debug, info, warn or error.'),
  log_format: fieldOf(oneOf(['auto', 'text', 'json']))(
    'auto',
    'text or json. auto is text on a terminal and in the journal, else JSON.',
  ),
};

/** Each has a module in the hunter's registry of back ends. */
export const BACK_END_NAMES = ['firewalld', 'nftables', 'ipset'] as const;
export type BackEndName = (typeof BACK_END_NAMES)[number];

/** A hunter keeps the start times of this many blocks for each target. */
export const MOST_RECIDIVE_BLOCKS = 100;

export const hunter = {
  name: optional(fieldOf(String)('', 'The name that this hunter was enrolled under. Unset: the one in its token.')),
  token: secret('From `bad_ips enroll`. Without one the hunter protects this host alone.'),
  file_sources: words('', 'Paths and globs to follow. With no source named, the hunter finds them.'),
  journal_units: words('', 'systemd units whose journal to follow.'),
  access_log_formats: {
    ...fieldOf(String)(
      '',
      "nginx's log_format and Apache's LogFormat directives, as they stand. Indent further lines.",
    ),
    verbatim: true as const,
  },
  discover: flag('0', '1: also find the sources, beside those that are named.'),
  firewall: fieldOf(oneOf(['auto', ...BACK_END_NAMES, 'none']))(
    'auto',
    `${BACK_END_NAMES.join(', ')} or none. auto is firewalld if it runs, else ${BACK_END_NAMES.slice(1).join(', else ')}.`,
  ),
  max_failures: integer(1)('5', 'The weight of failures within find_time that blocks an address.'),
  find_time: duration('10m', 'The window in which failures are counted.'),
  block_time: blockTime('1h', "How long a hunter's own first block lasts, or forever. It doubles on each repeat."),
  max_block_time: blockTime('8d', 'Where the doubling stops, or forever.'),
  recidive_blocks: optional(
    integer(1, MOST_RECIDIVE_BLOCKS)(
      '',
      'This many blocks of every port within recidive_find_time earn a long one. Unset: off.',
    ),
  ),
  recidive_find_time: duration('1d', 'The window in which those blocks are counted.'),
  recidive_block_time: blockTime('1w', 'How long that long block lasts, or forever.'),
  service_block_time: duration('10m', "How long a block of one service's ports lasts."),
  never_block_ports: ports('', 'Ports that no block ever closes, such as 25/tcp. A bare number is TCP and UDP.'),
  lenient: flag('1', '0: block every port at max_failures, also for known addresses and with no sign of an attack.'),
  max_firewall_entries: integer(1)('1000000', 'Past this many entries, the blocks that end soonest are shed.'),
  max_outbox_events: integer(100)('500000', 'Past this many waiting events, the oldest findings are dropped.'),
  listen: endpoint('127.0.0.1:9471', "The hunter's /metrics and /healthz, or off."),
};

export const gatherer = {
  listen: endpoint('127.0.0.1:9470', '/metrics, /healthz, the API and the dashboard, or off.'),
  admin_token: secret('Opens the dashboard and the API. Unset: one is made on first start.'),
  redis_listen: endpoint('off', 'HOST:PORT at which hunters reach the private Redis over TLS, or off.'),
  redis_acl: flag('1', 'Give each hunter its own Redis user. Set 0 on a managed Redis that forbids ACL SETUSER.'),
  fleet_max_failures: integer(1)('8', 'The weight of failures across all hunters that has an address reviewed.'),
  fleet_find_time: duration('1d', 'The window in which failures add up across hunters.'),
  flagged_block_time: duration('4h', 'How long a fleet block with a warning flag lasts.'),
  confident_block_time: blockTime('8d', 'How long a fleet block of high confidence lasts, or forever.'),
  hunter_blocks_per_hour: integer(1)('1000', "Past this rate, blocks that rest on one hunter's word stay local."),
  evidence_retention: duration('30d', 'How long findings are kept.'),
  max_evidence_rows: integer(1000)('20000000', 'Past this many findings, the oldest go early.'),
  history_retention: duration('400d', 'How long ended blocks and the audit trail are kept.'),
  feed_length: integer(10)('2000', 'Feed entries kept in Redis. A hunter that is further behind gets a snapshot.'),
};
