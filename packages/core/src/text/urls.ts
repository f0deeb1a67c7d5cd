const MAX_PARTS = 64;
/** Neither `=` nor `&`, which end a name, is this high. */
const LETTERS = 'A'.charCodeAt(0);
const NUMBER = /^\d+$/;

/** False if the segments all differ in length or first letter, as most paths' do. That spares splitting them. */
function mayRepeatSegments(path: string): boolean {
  let seen = 0;
  for (let start = path.indexOf('/') + 1; start > 0 && start < path.length; ) {
    const next = path.indexOf('/', start) + 1;
    const mark = 1 << (path.charCodeAt(start) + 7 * ((next || path.length + 1) - start));
    if (seen & mark) return true;
    seen |= mark;
    start = next;
  }
  return false;
}

/** `/a/x/a/y/a` or `/a/b/a/b`: what following relative links in a circle makes. Dates and map tiles repeat numbers. */
function repeatsSegments(path: string): boolean {
  if (!mayRepeatSegments(path)) return false;
  const segments = path.split('/', MAX_PARTS);
  for (let i = 1; i < segments.length; i++) {
    const segment = segments[i];
    const again = segment ? segments.indexOf(segment, i + 1) : -1;
    if (!segment || again < 0 || NUMBER.test(segment)) continue;
    if (segments.includes(segment, again + 1)) return true;
    if (segments[i + 1] && segments[i + 1] === segments[again + 1]) return true;
  }
  return false;
}

/** False if the names all differ in their first two characters, as most queries' do. */
function mayRepeatNames(query: string): boolean {
  let seen = 0;
  let start = 0;
  do {
    const first = query.charCodeAt(start);
    const second = query.charCodeAt(start + 1);
    const mark = 1 << (first + (first >= LETTERS && second >= LETTERS ? 7 * second : 0));
    if (seen & mark) return true;
    seen |= mark;
    start = query.indexOf('&', start) + 1;
  } while (start > 0);
  return false;
}

/** The same pair twice, one name four times unless it is marked as a list, or entities escaped over and over. */
function repeatsParameters(query: string): boolean {
  if (!query.includes('&')) return false;
  if (query.includes('amp;amp;') || query.includes('amp%3Bamp%3B')) return true;
  if (!mayRepeatNames(query)) return false;
  const pairs = query.split('&', MAX_PARTS).filter((pair) => pair && !/^[^=]*(\[|%5B)/i.test(pair));
  if (pairs.some((pair, i) => pairs.includes(pair, i + 1))) return true;
  const names = pairs.map((pair) => pair.split('=', 1)[0]).sort();
  return names.some((name, i) => name === names[i + 3]);
}

/** A pattern of robots.txt: it matches from the start, `*` is anything, and a final `$` is the end. Never backtracks. */
export function wildcard(pattern: string): (url: string) => boolean {
  const anchored = pattern.endsWith('$');
  const [head = '', ...parts] = (anchored ? pattern.slice(0, -1) : pattern).split('*');
  const tail = anchored ? parts.pop() : '';
  return (url) => {
    if (!url.startsWith(head)) return false;
    let at = head.length;
    for (const part of parts) {
      at = url.indexOf(part, at);
      if (at < 0) return false;
      at += part.length;
    }
    return tail === undefined ? at === url.length : url.length - tail.length >= at && url.endsWith(tail);
  };
}

interface RobotsRule {
  length: number;
  forbids: boolean;
  matches(url: string): boolean;
}

/**
 * Says whether robots.txt forbids a URL to a robot. As in RFC 9309, its own group replaces that of every robot, the
 * longest rule wins, and Allow a tie.
 */
export function forbiddenBy(robotsTxt: string): (url: string, robot?: string) => boolean {
  const groups = new Map<string, RobotsRule[]>();
  let robots: string[] = [];
  let inAgents = false;
  for (const line of robotsTxt.split(/[\r\n]+/)) {
    const [, field, value = ''] = /^\s*(user-agent|allow|disallow)\s*:\s*([^\s#]*)/i.exec(line) ?? [];
    if (!field) continue;
    const name = field.toLowerCase();
    if (name === 'user-agent') {
      const robot = value.toLowerCase().replace(/\/.*/, '');
      robots = inAgents ? [...robots, robot] : [robot];
      if (!groups.has(robot)) groups.set(robot, []);
    } else if (value) {
      const rule = { length: value.length, forbids: name === 'disallow', matches: wildcard(value) };
      for (const robot of robots) groups.get(robot)?.push(rule);
    }
    inAgents = name === 'user-agent';
  }
  for (const rules of groups.values())
    rules.sort((a, b) => b.length - a.length || Number(a.forbids) - Number(b.forbids));
  const forAll = groups.get('*') ?? [];
  return (url, robot) => ((robot && groups.get(robot)) || forAll).find(({ matches }) => matches(url))?.forbids ?? false;
}

export function anyOf(words: readonly string[]): string {
  return words.map((word) => word.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('|');
}

/** Says whether a URL repeats segments, parameters, or words of which a real one holds at most one. */
export function loopTest(onceWords: readonly string[]): (url: string, path: string, query: string) => boolean {
  const words = onceWords.length > 0 && new RegExp(`\\b(?:${anyOf(onceWords)})\\b`, 'gi');
  return (url, path, query) =>
    repeatsSegments(path) || repeatsParameters(query) || Boolean(words && url.match(words)?.[1]);
}

/** A URL's path as most servers read it, so that escapes, dots and doubled slashes do not make it another. */
export function resolvedPath(url: string): string {
  const mark = url.indexOf('?');
  const path = mark < 0 ? url : url.slice(0, mark);
  if (!/%|\/[/.]/.test(path)) return path;
  const unescaped = path.replace(/%[\da-f]{2}/gi, (code) => {
    const character = String.fromCharCode(Number.parseInt(code.slice(1), 16));
    return /[\w~./-]/.test(character) ? character : code.toUpperCase();
  });
  const segments: string[] = [];
  for (const segment of unescaped.split('/')) {
    if (segment === '..') segments.pop();
    else if (segment && segment !== '.') segments.push(segment);
  }
  return `/${segments.join('/')}${segments.length > 0 && unescaped.endsWith('/') ? '/' : ''}`;
}

/** Whether a path is `part`, or lies below it. */
export function isUnder(path: string, part: string): boolean {
  return path.startsWith(part) && (path.length === part.length || part.endsWith('/') || path[part.length] === '/');
}
