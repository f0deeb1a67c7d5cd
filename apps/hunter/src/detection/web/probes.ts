import type { WebRequest } from '@bad-ips/core/protocol/finding';
import { detached } from '@bad-ips/core/text/detached';

export type Probe = 'traversal' | 'injection' | 'secrets' | 'back-door' | 'admin-page';

const anyOf = (...patterns: RegExp[]): RegExp => new RegExp(patterns.map(({ source }) => source).join('|'));

const TRAVERSAL = anyOf(
  /(?:\.\.;?[/\\]{1,4}){2}.{0,200}?(?:etc\/|proc\/|bin\/|windows[/\\]|winnt|boot\.ini|\.env|\.ssh|web-inf|wp-config)/,
  /[=:]\/{1,3}(?:etc\/(?:passwd|shadow)|proc\/self\/environ)\b/,
);
const CLIMBS = /\/\.\.;?[/\\]\.\.|\/\.\.;\/|^\/\.\.\/|^\/etc\/(?:passwd|shadow)$/;

/** Code as it is sent to run, not as someone would type it into a search box. */
const INJECTION = anyOf(
  /(?:['")]|=-?\d{1,12}) {0,9}union {1,9}(?:all {1,9})?select\b/,
  /['")] {0,9}(?:or|and) {1,9}['"(]?\w{1,12}['"]? ?= ?['"]?\w{1,12}(?:$|&| ?--| ?#)/,
  /=\d{1,12} (?:or|and) \d{1,12} ?= ?\d/,
  /(?:\b(?:and|or|select|xor)|;) ?\(?(?:sleep|pg_sleep|benchmark|extractvalue|updatexml)\(|waitfor delay '|'; ?drop table/,
  /\$\{(?:jndi:|\$\{|lower:|::-)|\(\) \{ ?:; ?\};|<\?php |=php:\/\/(?:input|filter)|allow_url_include ?=|auto_prepend_file ?=/,
  /(?:[;|`]|\$\(|&&) ?(?:(?:wget|curl) (?:-\w{1,9} ){0,4}(?:https?:|\d{1,3}\.)|cat \/etc\/|cd \/tmp|rm -rf |\/bin\/(?:ba)?sh)/,
  /<script>(?:alert|prompt|confirm|document\.)|<(?:img|svg)\b[^>]{0,60}on(?:error|load) ?=/,
  /\\think\\app\/invokefunction|class\.module\.classloader|@java\.lang\.runtime/,
);
const HEADER_INJECTION = /\$\{(?:jndi:|\$\{)|^\(\) \{/;

const SECRETS = anyOf(
  /\/\.(?:env(?:[._-][\w.]{1,20})?|htpasswd|netrc|npmrc|git-credentials|bash_history|pgpass|s3cfg)$/,
  /\/\.(?:git\/(?:config|head|index|logs\/head)?$|svn\/|hg\/|aws\/|ssh\/|kube\/config|docker\/config|vscode\/sftp)/,
  /\/(?:wp-config|configuration|config)\.php(?:[._-]?(?:bak|old|save|orig|txt|swp|backup)|~)$/,
  /\/(?:id_(?:rsa|dsa|ed25519)|sftp-config\.json|wp-config\.php|(?:backup|dump|db|database)\.sql(?:\.gz|\.zip)?)$/,
  /^\/(?:(?:backup|www|site|wwwroot)\.(?:zip|rar|tar\.gz)|actuator\/(?:env|heapdump)|web\.config)$/,
);
const BACK_DOOR = anyOf(
  /\/(?:c99|r57|wso\d?|b374k|alfa(?:new)?|indoxploit|(?:web)?shell|cmd|backdoor|xleet|wp_filemanager)\.(?:php|aspx?|jsp)$/,
  /\/eval-stdin\.php$|\/alfa_data\/|^\/(?:boaform\/|gponform\/|hnap1|_ignition\/execute|cgi-bin\/luci\/;stok)/,
);
const ADMIN_PAGE = anyOf(
  /\/(?:wp-admin|wp-login\.php|xmlrpc\.php|wlwmanifest\.xml|php-?my-?admin[\w.-]{0,20}|pma|myadmin|mysqladmin)(?:\/|$)/,
  /\/(?:adminer|phpinfo|setup-config)\.php$|\/scripts\/setup\.php$|^\/(?:admin|info)\.php$/,
  /^\/(?:administrator|cgi-bin|manager\/html|solr|jenkins|roundcube|webmail|owa|actuator|geoserver|_profiler)(?:\/|$)/,
);
const ASSET = /\.(?:css|js|png|jpe?g|gif|svg|ico|webp|woff2?|ttf|map)$/;
/** File sync and code hosting serve files of any name. */
const USER_FILES = /\/(?:remote\.php|(?:web)?dav|blob|raw|tree|src\/(?:branch|commit)|api\/v\d\/repos)\//;

/** A request that the server answered and that has none of these is harmless, which spares most the decoding. */
const ODD = /[%'"<;|`$\\(+]|[/.]\.|=[/pP]|-[sS][tT][dD][iI]/;

/** Odd URLs that were served and proved harmless. A site's own links come again and again. */
const harmless = new Set<string>();

function decode(text: string): string {
  return text.replace(/(?:%|\\x)([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
}

function injectsByHeader(header: string): boolean {
  return header.includes('{') && HEADER_INJECTION.test(header);
}

/** What a request was looking for, if no visitor would ask for it. */
export function probeOf(request: WebRequest): Probe | undefined {
  const { method, url, status, agent, referrer } = request;
  if (injectsByHeader(agent) || injectsByHeader(referrer)) return 'injection';
  if (status >= 400) return probeIn(request);
  if (!ODD.test(url) || harmless.has(url)) return undefined;
  const probe = probeIn(request);
  if (!probe && method === 'GET' && url.length < 300) {
    if (harmless.size >= 1000) harmless.clear();
    harmless.add(detached(url));
  }
  return probe;
}

function probeIn({ method, url, status }: WebRequest): Probe | undefined {
  const refused = status >= 400;
  const plain = decode(decode(url))
    .toLowerCase()
    .replace(/\+|\/\*\*\/|\s/g, ' ');
  const path = (plain.split('?', 1)[0] ?? '').replace(/\/{2,}/g, '/');
  if (TRAVERSAL.test(plain) || (refused && CLIMBS.test(path) && !ASSET.test(path))) return 'traversal';
  if (INJECTION.test(plain)) return 'injection';
  if (USER_FILES.test(path) || !/^(?:GET|HEAD|POST)$/.test(method) || status === 401) return undefined;
  // An application that answers every path with its front page says 200 to these too.
  if ((refused || path.startsWith('/.')) && SECRETS.test(path)) return 'secrets';
  if ((refused || path.endsWith('eval-stdin.php')) && BACK_DOOR.test(path)) return 'back-door';
  // Where the page exists, its visitor may be the admin.
  return (status === 404 || status === 444) && ADMIN_PAGE.test(path) && !ASSET.test(path) ? 'admin-page' : undefined;
}
