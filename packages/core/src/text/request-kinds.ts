const LONGEST_EXTENSION = 'webmanifest'.length;
const DOT = '.'.charCodeAt(0);
const SLASH = '/'.charCodeAt(0);

/** What follows a dot among the last few characters before `end`, in lower case. */
export function extensionOf(url: string, end: number): string {
  for (let at = end - 1; at >= 0 && at >= end - 1 - LONGEST_EXTENSION; at--) {
    const code = url.charCodeAt(at);
    if (code === DOT) return url.slice(at + 1, end).toLowerCase();
    if (code === SLASH) break;
  }
  return '';
}

const extensions = (list: string): Set<string> => new Set(list.split(' '));

/** What a browser loads to draw a page. */
const ASSETS = extensions('css js mjs png jpg jpeg gif webp avif svg ico woff woff2 ttf otf eot wasm');
/** Fetched without assets by honest programs: feeds, data and downloads. */
const NOT_PAGES = extensions(
  'xml rss atom json ics map webmanifest gz tgz bz2 xz zst zip deb rpm jar whl iso mp3 mp4 webm m3u8 ts',
);
const NOT_PAGE_PATH =
  /^\/(?:$|robots\.txt$|\.well-known\/|(?:api|ocs|remote\.php|_matrix|v\d|login|help|healthz?|status|ping)(?:\/|$))|\/(?:feed|rss|atom|info\/refs)\/?$/;
const FEED_QUERY = /(?:^|&)feed=|=(?:rss|atom)\d*(?:&|$)/;
/** Programs that come from many addresses on behalf of people: feed readers, link previews, monitors, sync clients. */
export const SERVICE_AGENT =
  /feed|rss|subscriber|podcast|mastodon|pleroma|akkoma|misskey|friendica|synapse|externalhit|slackbot|discordbot|twitterbot|telegrambot|whatsapp|uptime|pingdom|monitor|health|probe\/|^git\/|apt-http|nextcloud|mirall|davx|immich|mattermost/i;

export const isAsset = (extension: string): boolean => extension !== '' && ASSETS.has(extension);

/** For a URL that is no asset. */
export function isPageUrl(path: string, query: string, extension: string): boolean {
  return !(extension && NOT_PAGES.has(extension)) && !NOT_PAGE_PATH.test(path) && !(query && FEED_QUERY.test(query));
}
