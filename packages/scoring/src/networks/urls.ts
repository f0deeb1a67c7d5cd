const MAX_PARTS = 64;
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
export function repeatsSegments(path: string): boolean {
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

/** The same pair twice, one name four times unless it is marked as a list, or entities escaped over and over. */
export function repeatsParameters(query: string): boolean {
  if (!query.includes('&')) return false;
  if (query.includes('amp;amp;') || query.includes('amp%3Bamp%3B')) return true;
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

/** Says whether robots.txt forbids a URL to every robot. As in RFC 9309, the longest rule wins, and Allow a tie. */
export function forbiddenBy(robotsTxt: string): (url: string) => boolean {
  const rules: { length: number; forbids: boolean; matches(url: string): boolean }[] = [];
  let applies = false;
  let inAgents = false;
  for (const line of robotsTxt.split(/[\r\n]+/)) {
    const [, field, value = ''] = /^\s*(user-agent|allow|disallow)\s*:\s*([^\s#]*)/i.exec(line) ?? [];
    if (!field) continue;
    const name = field.toLowerCase();
    if (name === 'user-agent') applies = (inAgents && applies) || value === '*';
    else if (applies && value)
      rules.push({ length: value.length, forbids: name === 'disallow', matches: wildcard(value) });
    inAgents = name === 'user-agent';
  }
  rules.sort((a, b) => b.length - a.length || Number(a.forbids) - Number(b.forbids));
  return (url) => rules.find(({ matches }) => matches(url))?.forbids ?? false;
}
