/** What the requests of a siege have in common, and how an operator is told. */
const WORDS = {
  trap: 'trap URLs',
  pattern: 'URLs that match bad_patterns',
  loop: 'URLs that repeat themselves',
  forbidden: 'paths that robots.txt forbids',
  page: 'pages without their assets',
} as const;
export type SiegePattern = keyof typeof WORDS;
export const SIEGE_PATTERNS = Object.keys(WORDS) as SiegePattern[];

/** The whole site, or one or two plain segments. It is safe in a terminal, a page and a header. */
export const SIEGE_PATH = /^(?:\/|(?:\/[\w~.@+%-]{1,80}){1,2})$/;
export const SITE_NAME = /^[\w.-]{0,63}$/;

/** A flood of strangers whose requests under `path` share a pattern. */
export interface Siege {
  pattern: SiegePattern;
  path: string;
  /** How many came in the minute before it was last confirmed. */
  addresses: number;
  until: number;
}

export const siegeKey = ({ pattern, path }: Pick<Siege, 'pattern' | 'path'>): string => `${pattern} ${path}`;

export function describeSiege({ pattern, path, addresses }: Siege): string {
  const where = path === '/' ? 'all over the site' : `under ${path}`;
  return `${addresses} strangers in a minute asked for ${WORDS[pattern]} ${where}`;
}
