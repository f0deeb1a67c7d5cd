import { byName, CLIENT_WORD, escapePattern, LOCAL_TIME, NUMBER, type Part, STATUS, WORD } from './parts.ts';

const VARIABLES = byName({
  'a h {c}a {c}h': { role: 'peer', shape: WORD },
  '{x-forwarded-for}i': { role: 'forwardedFor' },
  t: { role: 'time', shape: String.raw`\[${LOCAL_TIME}\]` },
  '{sec}t {msec}t {usec}t': { role: 'time', shape: NUMBER },
  r: { role: 'request' },
  m: { role: 'method', shape: CLIENT_WORD },
  U: { role: 'path' },
  q: { role: 'query' },
  s: { role: 'status', shape: STATUS },
  'b B O': { role: 'size', shape: NUMBER },
  u: { role: 'user' },
  '{referer}i': { role: 'referrer' },
  '{user-agent}i': { role: 'agent' },
  'V l': { shape: CLIENT_WORD },
  'v A': { shape: WORD },
  'D T I S k p P {ms}T {us}T {s}T {local}p {remote}p {canonical}p {msec_frac}t {usec_frac}t': { shape: NUMBER },
  X: { shape: '[X+-]' },
});
const DIRECTIVE = /(%%|%[<>!\d,]*(?:\{[^}]*\})?[<>]?(?:\^\w\w|[a-zA-Z]))/;
const STRFTIME: Record<string, string> = {
  '%F': String.raw`\d{4}-\d\d-\d\d`,
  '%T': String.raw`\d\d:\d\d:\d\d`,
  '%z': String.raw`[+-]\d{4}`,
  '%e': String.raw`[ \d]\d`,
};

function partOf(name: string): Part {
  if (name === '%%') return '%';
  const [, given = '', letter = ''] = /^[^{]*?(?:\{(.*)\})?[<>]?(\^..|.)$/.exec(name) ?? [];
  const argument = letter === 't' ? given.replace(/^(?:begin|end):?/, '') : given;
  if (letter === 't' && argument.includes('%')) {
    // Of the other conversions, these give several words or numbers.
    if (/%[cDrRxXEO_-]/.test(argument)) return { name };
    const shape = argument.replace(/%.|[^%]+/g, (piece) =>
      piece.startsWith('%') ? (STRFTIME[piece] ?? String.raw`\w{1,10}`) : escapePattern(piece),
    );
    return { name, role: 'time', shape };
  }
  return { name, ...VARIABLES.get(argument ? `{${argument.toLowerCase()}}${letter}` : letter) };
}

/** The words after `LogFormat`: the format, and perhaps a name. */
export function apacheParts([format = '']: readonly string[]): Part[] {
  return format.split(DIRECTIVE).map((text, i) => (i % 2 === 0 ? text : partOf(text)));
}
