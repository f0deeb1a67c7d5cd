import { detached } from '@bad-ips/core/text/detached';
import { anyOf } from './rules.ts';

const TRAVERSAL = anyOf(
  /(?:\.\.;?[/\\]{1,4}){2}.{0,200}?(?:etc\/|proc\/|bin\/|windows[/\\]|winnt|boot\.ini|\.env|\.ssh|web-inf|config\w{0,9}\.php)/,
  /[=:]\/{1,3}(?:etc\/(?:passwd|shadow)|proc\/self\/environ)\b|\/etc\/(?:passwd|shadow)(?:$|\0)|[/\\]win\.ini\b/,
  /=[^&]{0,200}?wp-config\.php|\/\.\.;\/|=(?:\.\.\/){4}|pearcmd&/,
);

/** Code as it is sent to run. */
const INJECTION = anyOf(
  /(?:['")]|=-?[\d.]{1,12}) {0,9}union {1,9}(?:all {1,9})?select\b/,
  /['")] {0,9}(?:or|and) {1,9}['"(]?\w{1,12}['"]? ?= ?['"]?\w{1,12}(?:$|&| ?--| ?#)/,
  /=\d{1,12} (?:or|and) \d{1,12} ?= ?\d|['\d)] order by \d{1,4} ?(?:--|#)|\bselect ?\(?(?:case when|name_const\(|chr?a?r?\(\d)/,
  /(?:\b(?:and|or|select|xor)|;) ?\(?(?:sleep|pg_sleep|benchmark|extractvalue|updatexml)\(|waitfor delay '|'; ?drop table/,
  /\$\{(?:jndi:|\$\{|lower:|::-|ifs\}|@|\(#)|\(\) \{ ?:; ?\};|<\?php |=php:\/\/(?:input|filter)|allow_url_include ?=|auto_prepend_file ?=/,
  /(?:[;|`]|\$\(|&&|cmd=) ?(?:(?:wget|curl) (?:-\w{1,9} ){0,4}(?:https?:|\d{1,3}\.)|cat \/etc\/|cd \/tmp|rm -rf |\/bin\/(?:ba)?sh|busybox )/,
  /<script>(?:alert|prompt|confirm|document\.)|<(?:img|svg)\b[^>]{0,60}on(?:error|load) ?=/,
  /think\\{1,2}(?:app|container)\/invokefunction|function=call_user_func|class\.module\.classloader|@java\.lang\.runtime|#_memberaccess/,
  /[=@;{](?:eval|assert|die|print)\(@?(?:md5\(|base64_decode\(|\$_(?:post|get|request))|\[#(?:post_render|markup)\]|<php>/,
);
const SEARCH =
  /[?&](?:q|s|k|query|search\w{0,12}|term|text|keywords?|keys|words?|filter|title|sql\w{0,9})=|\/search[/?]/;

/** What editors, admins and tools put after the name of a copy. */
const COPY = String.raw`(?:[._ -]{0,2}(?:bac?k(?:up)?|bkp?|old|orig(?:inal)?|save[d]?|sw[a-p]|te?mp|copy|new|dist|txt|zip|gz|tar|rar|\d{1,8})|[~#_]){1,3}`;
const SETTINGS = '(?:config(?:uration)?|(?:local)?settings|database|db|connect(?:ion)?|env|parameters|secrets?)';

/** No site publishes these, in any folder. */
const SECRET = anyOf(
  /\/\.env(?:$|[._~\d-][\w.~-]{0,30}$|rc$)|\/[.#_]?wp-config(?!-sample\.php$)(?:[^/]{0,12}\.(?!html?$)[^/]{1,30}|~)?$/,
  /\/\.(?:git|svn|hg|bzr|aws|ssh|kube|docker|azure|gnupg)(?:\/|$)|\/\.vscode\/s?ftp|\/\.config\/(?:gcloud|rclone)/,
  /\/\.(?:htpasswd|netrc|npmrc|pypirc|git-credentials|\w{1,9}_history|pgpass|my\.cnf|s3cfg|boto|ftpconfig|remote-sync\.json)[\w.~-]{0,9}$/,
  /\/(?:id_(?:rsa|dsa|ecdsa|ed25519)|sftp-config\.json|ws_ftp\.ini|winscp\.ini|sitemanager\.xml)$/,
  new RegExp(String.raw`/[.#]?${SETTINGS}(?:\.inc|\.local)?\.(?:php|py|ya?ml|json|ini)${COPY}$`),
);
/** A site may offer one of these for download. */
const PRIVATE_FILE = anyOf(
  new RegExp(
    String.raw`\.(?:php|aspx?|jsp)${COPY}(?<!\.php\d|\.txt|\.zip|\.gz)$|/${SETTINGS}\.(?:bak|old|orig|save|inc)$`,
  ),
  /^\/(?:(?:backups?|db|sql|dumps?|data|old|te?mp|wp-content)\/)?[^/]{0,60}\.sql(?:ite3?)?(?:\.(?:gz|bz2|xz|zip|tar|bak)){0,2}$/,
  /\/(?:backup|dump|db|database|mysql)\.sql(?:\.gz|\.zip)?$|\/[\w-]{1,20}\.env$|\/terraform\.tfstate/,
  /^\/(?:backups?\/)?(?:back(?:ups?)?|bak|www|web|site|website|wwwroot|htdocs|public_html|html|old|db|database|dump|wordpress|root)\.(?:zip|rar|7z|tgz|tar(?:\.gz|\.bz2)?)$/,
  /^\/(?:web\.config|appsettings(?:\.\w{1,12})?\.json|(?:aws[_.-]?)?credentials(?:\.\w{2,4})?|secrets?\.(?:json|ya?ml)|sftp\.json|(?:server|private|privatekey)\.(?:key|pem))$/,
  /\/(?:config\/(?:database\.yml|secrets\.yml|parameters\.yml|master\.key)|app\/etc\/(?:local\.xml|env\.php)|web-inf\/web\.xml)$/,
  /\/(?:actuator\/(?:env|heapdump|gateway\/routes)|storage\/logs\/laravel\.log|wp-content\/debug\.log)$/,
);

const SCRIPT = /\.(?:ph(?:p\d{0,2}|tml|ar)|aspx?|ashx|asmx|jspx?|cfm|cgi|pl|action|do)$/;
/** Web shells, and the doors of routers, cameras and appliances that worms try. */
const BACK_DOOR = anyOf(
  /\/(?:c99|c100|r57|wso\d{0,9}|b374k|alfa[\w-]{0,9}|indoxploit|(?:web|mini|up)?shell\d{0,9}|cmd|backdoor|xleet[\w-]{0,9}|xl20\d\d)\.(?:php\d?|aspx?|jsp)$/,
  /\/(?:wp_filemanager|marijuana|0byte|priv8|gel4y|leafmailer|p0wny|autoload_classmap|classwithtostring|xmrlpc|wp-plain|webconfig\.txt)\.php\d?$/,
  /\/alfa_data\/|\/alfacgiapi\/|\.suspected$|\/\.well-known\/.{0,80}\.php\d?$/,
  /\/wp-(?:admin|includes)\/(?:css|images|fonts|id3|simplepie|requests|text|ixr|pomo|certificates|maint)\/.{0,80}(?<!repair)\.php\d?$/,
  /^\/(?:boaform\/|gponform\/|hnap1|cgi-bin\/luci\/;stok|picsdesc\.xml|ctrlt\/deviceupgrade|sdk\/weblanguage|shell$|device\.rsp|tmunblock\.cgi|setup\.cgi)/,
  /\/(?:wls-wsat\/|_async\/asyncresponseservice|invoker\/(?:jmxinvokerservlet|readonly)|mgmt\/tm\/util\/bash|vpns\/cfg\/smb\.conf|remote\/fgt_lang)/,
);
/** These are exploits even where the site has the file. */
const EXPLOIT =
  /\/eval-stdin\.php$|\/_ignition\/execute-solution|\/wp-file-manager\/lib\/php\/connector\.minimal\.php$/;

/** What a site's own people may ask for by hand, if the site has it. */
const ADMIN_PAGE = anyOf(
  /\/(?:wp-admin|wp-login\.php|xmlrpc\.php|php-?my-?admin[\w.-]{0,20}|pma\d{0,4}|myadmin|(?:my)?sql(?:admin|manager)|dbadmin|phppgadmin)(?:\/|$)/,
  /\/adminer[\w.-]{0,12}\.php$|^\/admin(?:\/(?:index|login|config))?\.(?:php|aspx?)$/,
  /^\/(?:administrator|cgi-bin|(?:host-)?manager\/(?:html|text|status)|solr|jenkins|roundcube|webmail|owa|ecp|actuator|geoserver|_profiler)(?:\/|$)/,
  /^\/(?:bitrix\/admin|jmx-console|web-console|console\/login|hudson|druid|nacos|zabbix|cacti|webui|goform|webfig|magento_version|downloader)(?:\/|$)/,
  /^\/(?:server-(?:status|info)|_all_dbs|_cat\/indices|v2\/_catalog|containers\/json|remote\/login|\+cscoe\+|dana-na|global-protect|sslvpn)(?:\/|$)/,
);
/** What scanners ask for to learn what a site runs, and folders where uploaded scripts end up. */
const WEAK_SPOT = anyOf(
  /\/(?:wlwmanifest\.xml|\.ds_store|\.htaccess|\.idea\/[\w.]{1,30}|elmah\.axd|trace\.axd|_vti_pvt\/[\w.]{1,20})$|\/_?php_?-?info\d?(?:\.php)?$/,
  /\/(?:setup-config|scripts\/setup|wp-admin\/install)\.php$|^\/(?:info|i|pi|php|test|install|app_dev|frontend_dev)\.php$/,
  /\/wp-(?:content|includes)\/.{0,200}\.ph(?:p\d?|tml)$|\/wp-content\/(?:plugins|themes)\/[^/]{1,80}\/(?:readme|changelog)\.(?:txt|md)$/,
  /^\/wp-(?!(?:login|cron|comments-post|signup|activate|trackback|mail|links-opml|rss2?|atom|rdf|feed|commentsrss2|register|app)\.php)[\w-]{1,40}\.php$/,
  /\/(?:f?ckeditor|kcfinder|elfinder|uploadify|plupload|jquery-file-upload|(?:responsive_?)?filemanager)\/.{0,120}(?:\.(?:php|aspx?)|\/php\/|connectors\/.{0,40})$/,
  /\/(?:components\/com_|modules\/)[^?]{1,120}upload[^?]{0,60}\.php$|^\/(?:uploads?|images?|img|te?mp)\/[\w.-]{1,40}\.php$/,
  /^\/(?:composer\.(?:json|lock)|docker-compose[\w.-]{0,12}\.ya?ml|dockerfile|\.gitlab-ci\.yml|\.travis\.yml|\.git(?:config|ignore|modules)|config\.(?:ya?ml|ini|php)|error_log)$/,
  /^\/(?:telescope\/requests|debug\/(?:default\/view|pprof)|_ignition\/|_profiler\/|plus\/\w{1,20}\.php|utility\/convert\/|vendor\/.{0,120}\.php$|wp-includes\/$)/,
);
const USER_LISTING =
  /^\/[^?]{0,40}\?author=\d{1,6}$|(?:\/wp-json|rest_route=)\/wp\/v2\/users\/?(?:$|[?&]per_page=\d{1,4}$)/;
/** File sync and code hosting serve files of any name. */
const USER_FILES =
  /\/(?:(?:remote|public)\.php|(?:web)?dav|blob|blame|raw|tree|plain|browse|xref|wiki|commits?|src\/(?:branch|commit|tag)|api\/v\d\/(?:repos|projects)|api\/(?:contents|resources))\//;

const ASSET = /\.(?:css|m?js|png|jpe?g|gif|svg|webp|avif|woff2?|ttf|ico|map)(?:$|\?)/i;
/** Most requests are like this, and an anchored pattern tells them quickest. */
const PLAIN_ASSET = /^[\w/.-]+\.(?:png|css|js|jpe?g|gif|ico|svg|webp|woff2?)(?:\?\w{1,9}=[\w.]+)?$/;
/** Programs fetch a site's icons without showing a page. */
const ICON = /\.ico(?:$|\?)|favicon|touch-icon/;

/** A URL without any of these holds no payload, and names neither a script nor a secret. */
const ODD =
  /[%'"<;|`$\\(+~]|\/[./]|\.(?:[.=]|[pP][hH]|as[hmp]|jsp|cgi|sql|env|bak|old)|=[/pP]|author=|v2\/users|wp-admin|passwd|id_rsa/;

/** What a URL asks for, whoever sent it and whatever the answer. */
export type Aim =
  | 'traversal'
  | 'injection'
  | 'exploit'
  | 'secret'
  | 'private-file'
  | 'back-door'
  | 'user-listing'
  | 'weak-spot'
  | 'admin-page'
  | 'script'
  | 'nothing';

export interface Target {
  aim: Aim;
  /** Decoded, in lower case, and with single slashes. */
  path: string;
  /** It may be what somebody typed into a search box. */
  isSearch: boolean;
}

const MOST_CACHED = 4096;
const LONGEST_CACHED = 300;
/** A site's own links come again and again, and so do the scanners' lists. */
const targets = new Map<string, Target>();

function decode(text: string): string {
  return text.replace(/(?:%|\\x)([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
}

function aimOf(plain: string, path: string): Aim {
  const isUsersFile = USER_FILES.test(path);
  if (TRAVERSAL.test(plain) && !(isUsersFile && !plain.includes('..'))) return 'traversal';
  if (INJECTION.test(plain.replaceAll('+', ' '))) return 'injection';
  if (EXPLOIT.test(path) && !isUsersFile) return 'exploit';
  if (isUsersFile || ASSET.test(path)) return 'nothing';
  if (SECRET.test(path)) return 'secret';
  if (BACK_DOOR.test(path)) return 'back-door';
  if (PRIVATE_FILE.test(path)) return 'private-file';
  if (USER_LISTING.test(plain)) return 'user-listing';
  if (WEAK_SPOT.test(path)) return 'weak-spot';
  if (ADMIN_PAGE.test(path)) return 'admin-page';
  return SCRIPT.test(path) ? 'script' : 'nothing';
}

export function targetOf(url: string): Target {
  let target = targets.get(url);
  if (target) return target;
  const plain = decode(decode(url))
    .toLowerCase()
    .replace(/\/\*\*\/|\s/g, ' ');
  const path = (plain.split('?', 1)[0] ?? '').replace(/\/{2,}/g, '/');
  target = { aim: aimOf(plain, path), path: detached(path), isSearch: SEARCH.test(plain) };
  if (url.length <= LONGEST_CACHED) {
    if (targets.size >= MOST_CACHED) targets.clear();
    targets.set(detached(url), target);
  }
  return target;
}

export const isPlainAsset = (url: string): boolean => PLAIN_ASSET.test(url);
export const isOdd = (url: string): boolean => ODD.test(url);
export const isAsset = (url: string): boolean => ASSET.test(url);
export const isIcon = (url: string): boolean => ICON.test(url);

/** Browsers resolve dot segments before they send a URL, and escape quotes, angle brackets and all but ASCII. */
export function browserWouldSend(url: string): boolean {
  return url.startsWith('/') && !/[ "<>]|\\["x]/.test(url) && !/^[^?]*?\/(?:\.|%2e){1,2}(?:$|[/?])/i.test(url);
}
