import { AI_ACTIONS } from '../../protocol/ai-crawlers.ts';
import { SITE_NAME } from '../../protocol/siege.ts';
import {
  asNumbers,
  duration,
  endpoint,
  expected,
  fieldOf,
  flag,
  integer,
  lines,
  listOf,
  oneOf,
  optional,
  path,
  text,
  url,
  words,
} from '../fields.ts';

const listUrl = url('https', 'http', 'file');
const urlPaths = listOf((value) => (value.startsWith('/') ? value : expected(`a path such as /login, not "${value}"`)));

const routing = {
  asn_mmdb: optional(
    path(
      '',
      "An MMDB file that gives each address's AS (GeoLite2, ip-location-db or asn.mmdb). It is asked before all other sources.",
    ),
  ),
  country_mmdb: optional(
    path('', "An MMDB file that gives each address's country. It is asked before the built-in table."),
  ),
  contact: fieldOf((value) => (/^([!-~]+@[!-~]+)?$/.test(value) ? value : expected('a mail address')))(
    '',
    'Your mail address. bgp.tools demands one, so its routes and classes are downloaded only when this is set.',
  ),
  bgp_table_url: listUrl('https://bgp.tools/table.jsonl', "bgp.tools' routes."),
  bgp_asns_url: listUrl('https://bgp.tools/asns.csv', "bgp.tools' names and classes."),
  look_up_unknown: flag(
    '0',
    '1: ask RIPEstat, and then the registries by RDAP, about a misbehaving address that no table knows.',
  ),
  ripestat_url: url('https', 'http')('https://stat.ripe.net', "RIPEstat's API."),
};

const robots = {
  block_networks: flag('1', '0: score and list networks, but block none.'),
  threshold: integer(1)('100', 'The badness that blocks a network. One address adds 20 at most.'),
  half_life: duration('12h', 'The time in which badness halves. A network is released at half its threshold.'),
  max_block_time: duration('3d', 'The longest that a network stays blocked without new evidence.'),
  min_addresses: integer(2)(
    '5',
    'How many addresses must misbehave before a /24 or /48 is blocked. Wider blocks need more.',
  ),
  widest_ipv4: integer(12, 24)(
    '16',
    'The length of the widest IPv4 prefix that is judged as one network. A whole AS can still be blocked.',
  ),
  widest_ipv6: integer(28, 48)('32', 'The length of the widest IPv6 prefix that is judged as one network.'),
  by_prefix_asns: asNumbers('', 'ASes that are blocked only prefix by prefix, as the major clouds are.'),
  drop: flag('0', '1: also drop blocked networks in the firewall. Logged-in users there are then cut off too.'),
  drop_guessing: flag('0', '1: drop a blocked subnet in the firewall if it guesses ssh or mail passwords.'),
  robots_txt: words(
    '/var/www/html/robots.txt /usr/share/nginx/html/robots.txt',
    "The site's robots.txt files. Those that are absent are skipped.",
  ),
  trap_paths: urlPaths('', 'Paths that only a crawler finds, such as the target of a hidden link. * matches anything.'),
  once_words: words(
    '',
    "Words of which a real URL holds at most one, such as the values of one search filter. A URL with several counts as a crawler's.",
  ),
  bad_patterns: lines('', 'Regular expressions for the URLs of bad requests, one a line.'),
  good_patterns: lines('', 'Regular expressions for URLs that count as ordinary browsing, one a line.'),
  spam_agents: lines('', 'Words that mark a User-Agent as spam, one a line. They add to the built-in ones.'),
  spam_referrers: words('', "Words that mark a referrer's host name as spam. They add to the built-in ones."),
  report_interval: duration('2', 'How often a hunter sends the gatherer its counts of web requests.'),
  max_visitors: integer(1000)(
    '300000',
    'The most web visitors to remember. Past that, the oldest are forgotten early.',
  ),
  verify_by_dns: flag(
    '1',
    '1: use reverse and forward DNS to check an address that claims to be a search engine, but is not in its published ranges.',
  ),
  dns_servers: words('', "The resolvers for verify_by_dns, as ADDRESS or ADDRESS:PORT. Unset: the system's."),
  googlebot_url: listUrl(
    'https://developers.google.com/static/crawling/ipranges/common-crawlers.json',
    "Googlebot's ranges.",
  ),
  google_special_url: listUrl(
    'https://developers.google.com/static/crawling/ipranges/special-crawlers.json',
    "The ranges of Google's other crawlers.",
  ),
  bingbot_url: listUrl('https://www.bing.com/toolbox/bingbot.json', "Bingbot's ranges."),
  applebot_url: listUrl('https://search.developer.apple.com/applebot.json', "Applebot's ranges."),
  cloudflare_ipv4_url: listUrl('https://www.cloudflare.com/ips-v4', "Cloudflare's IPv4 proxies."),
  cloudflare_ipv6_url: listUrl('https://www.cloudflare.com/ips-v6', "Cloudflare's IPv6 proxies."),
};

const aiRule = (crawlers: string) =>
  optional(
    fieldOf(oneOf(AI_ACTIONS))(
      '',
      `What to do with AI crawlers that ${crawlers}: allow, challenge or refuse. Unset: treat them like any crawler.`,
    ),
  );

const ai_crawlers = {
  training: aiRule('gather training data'),
  search: aiRule('index for search'),
  user: aiRule("fetch at a user's request"),
  gptbot_url: listUrl('https://openai.com/gptbot.json', "GPTBot's ranges."),
  oai_searchbot_url: listUrl('https://openai.com/searchbot.json', "OAI-SearchBot's ranges."),
  chatgpt_user_url: listUrl('https://openai.com/chatgpt-user.json', "ChatGPT-User's ranges."),
  claude_url: listUrl('https://claude.com/crawling/bots.json', "The ranges of Anthropic's three crawlers."),
  perplexitybot_url: listUrl('https://www.perplexity.com/perplexitybot.json', "PerplexityBot's ranges."),
  perplexity_user_url: listUrl('https://www.perplexity.com/perplexity-user.json', "Perplexity-User's ranges."),
  mistralai_user_url: listUrl('https://mistral.ai/mistralai-user-ips.json', "MistralAI-User's ranges."),
  ccbot_url: listUrl('https://index.commoncrawl.org/ccbot.json', "CCBot's ranges."),
};

const guard = {
  listen: endpoint(
    '127.0.0.1:9472',
    'The HOST:PORT at which the web server asks the hunter about each request, or off.',
  ),
  login_url: text('/login', 'Where the 403 page sends people to log in. A path here is open to blocked networks.'),
  open_paths: urlPaths(
    '',
    'Further paths open to blocked networks, besides /login, /help, /robots.txt and /.well-known/.',
  ),
  session_url: optional(
    url('http', 'https')(
      '',
      "A URL of the application that answers 2xx only to a logged-in user's Cookie or Authorization.",
    ),
  ),
  contact: text('', 'Whom the 403 page tells people to write to.'),
};

const siege = {
  detect: flag('1', '0: notice no siege, and ignore those of other hunters. The paths in always are still challenged.'),
  min_addresses: integer(10, 10_000)(
    '50',
    'How many new visitors who load no assets must come within a minute to start a siege.',
  ),
  always: urlPaths('', 'Paths under which new visitors must always pass the browser challenge to get a page.'),
  never: urlPaths('', 'Paths under which no siege is noticed or enforced. This wins over always.'),
  site: fieldOf((value) => (SITE_NAME.test(value) ? value : expected('up to 63 letters, digits, dots and dashes')))(
    '',
    'A name for the site that this host serves. Hunters share sieges only with those that have the same name.',
  ),
};

export const robotSections = { routing, robots, ai_crawlers, guard, siege };
