import { linesOf } from './files.ts';
import { BoundedRegex, CUT_OFF, type Match } from './regex.ts';

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const DAYS = 'monday tuesday wednesday thursday friday saturday sunday'.split(' ');
const short = (names: string[]): string => names.map((name) => name.slice(0, 3)).join('|');
const OFFSET = String.raw`[+-][01]\d(?::?\d\d)?`;
const ZONE = '[A-Z]{3,5}|[A-Z]';
const HOUR = String.raw`2[0-3]|[01]?\d`;
const HOUR_OF_12 = String.raw`1[0-2]|0?\d`;

/** Each code is a group, named by its last letter. */
const CODES: Record<string, string> = {
  a: short(DAYS),
  A: DAYS.join('|'),
  b: short(MONTHS),
  B: MONTHS.join('|'),
  d: String.raw`3[01]|[12]\d|[0 ]?[1-9]`,
  m: '1[0-2]|0?[1-9]',
  y: String.raw`\d\d`,
  Y: String.raw`\d{4}`,
  H: HOUR,
  k: ` ?(?:${HOUR})`,
  I: HOUR_OF_12,
  l: ` ?(?:${HOUR_OF_12})`,
  p: 'am|pm',
  M: String.raw`[0-5]?\d`,
  S: String.raw`6[01]|[0-5]?\d`,
  f: String.raw`\d{1,9}`,
  j: String.raw`\d{1,3}`,
  U: String.raw`\d\d?`,
  W: String.raw`\d\d?`,
  w: '[0-6]',
  z: `Z|UTC|GMT|${OFFSET}`,
  Z: '[A-Z]{3,5}|Z',
  ExY: String.raw`20\d\d`,
  Exy: String.raw`\d\d`,
  Exm: '0[1-9]|1[0-2]',
  Exd: String.raw`0[1-9]|[12]\d|3[01]`,
  ExH: String.raw`[01]\d|2[0-3]`,
  Exk: ` ?(?:${HOUR})`,
  Exl: ` ?(?:${HOUR_OF_12})`,
  ExM: String.raw`[0-5]\d`,
  ExS: String.raw`[0-5]\d|6[01]`,
  ExZ: ZONE,
  Exz: `(?:${ZONE})?${OFFSET}|${ZONE}`,
};
const EPOCH = String.raw`(?P<epoch>\d{10,11})\b(?:\.\d{3,6})?`;
const LONG_EPOCH = String.raw`(?P<epoch>\d{10,11})(?:\d{3}(?:\.\d{1,6}|\d{3})?)?`;
const AT_START = '{^LN-BEG}';

const TIME = '%H:%M:%S';
const FRACTION = String.raw`(?:\.%f)?`;
const ISO_END = String.raw`(?:[.,]%f)?(?:\s*%z)?`;
const SYSLOG = `(?:%a )?%b %d %k:%M:%S${FRACTION}(?: %ExY)?`;
/** The forms that a filter expects to be cut when it names none. */
const DEFAULTS = [
  `%ExY[-/.]%m[-/.]%d(?:T| {1,2})${TIME}${ISO_END}`,
  SYSLOG,
  `(?:%a )?%b %d %ExY %k:%M:%S${FRACTION}`,
  '%d[-/]%m[-/](?:%ExY|%Exy) %k:%M:%S',
  `%d[-/]%b[-/]%ExY[ :]?${TIME}${FRACTION}(?: %z)?`,
  `%m/%d/%ExY:${TIME}`,
  `%m-%d-%ExY %k:%M:%S${FRACTION}`,
  'EPOCH',
  AT_START + TIME,
  `^<%m/%d/%Exy@${TIME}>`,
  `%Exy%Exm%Exd {1,2}${TIME}`,
  '%b %d, %ExY %I:%M:%S %p',
  '^%b-%d-%Exy %k:%M:%S',
  `%ExY%Exm%Exd(?:T| {1,2})%ExH%ExM%ExS${ISO_END}`,
  `(?:%Z |%z )${SYSLOG}`,
  'TAI64N',
];
const BARE: Record<string, string> = { EPOCH: '{EPOCH}', LEPOCH: '{LEPOCH}', TAI64N: '@[0-9a-f]{24}' };

const isAnchored = (pattern: string): boolean => /^(?:\{\^LN-BEG\}|\^|\((?:\?:)?\^(?!\|))/.test(pattern);

/** The single forms that one line of `datepattern` stands for. */
function formsOf(pattern: string): string[] {
  const key = pattern.toUpperCase();
  const atStart = DEFAULTS.map((form) => (isAnchored(form) ? form : AT_START + form));
  if (key === AT_START) return atStart;
  if (key === '{DEFAULT}') return [...atStart, ...DEFAULTS.filter((form) => !isAnchored(form))];
  if (key === '{NONE}') return [];
  if (!key.includes('{DATE}')) return [pattern];
  return DEFAULTS.filter((form) => !form.startsWith('^')).map((form) =>
    pattern.replace(/\{DATE\}/i, () => BARE[form] ?? form.replace(AT_START, '')),
  );
}

/** Group 1 of the result is what is cut. */
function regexOf(form: string): BoundedRegex {
  const [, start, name] = /^(\{\^LN-BEG\}|\^)?(L?EPOCH|TAI64N)$/i.exec(form) ?? [];
  const bare = BARE[name?.toUpperCase() ?? ''];
  const place = start ? AT_START : bare?.startsWith('@') ? '**' : String.raw`**(?:^|(?<=^\[)|(?<=\baudit\())`;
  const pattern = bare ? place + bare : form;
  const [, unbound, atStart, flags = '', openStart, body = '', openEnd] =
    /^(\{UNB\})?(\{\^LN-BEG\})?(?:\(\?([a-z]+)\))?(\*\*)?(.*?)(\*\*)?$/s.exec(pattern) ?? [];
  const hasEpoch = /\{L?EPOCH\}/i.test(body);
  const isGrouped = !hasEpoch && /(?<!\(\?)(?<!\\)\((?!\?)/.test(body);
  const source = (isGrouped ? body : body.replace(/^(\^?)(.*?)((?<!\\)\$)?$/s, '$1($2)$3'))
    .replace(/\{(L?)EPOCH\}/gi, (_, long) => (long ? LONG_EPOCH : EPOCH))
    .replace(/%(Ex.|.)/g, (whole, code: string) => {
      if (code === '%') return code;
      if (!CODES[code]) throw new Error(`the code ${whole} is not supported`);
      return `(?P<${code.at(-1)}>${CODES[code]})`;
    });
  const boundary = String.raw`(?:(?<!\w)|(?!\w))`;
  const before = atStart ? String.raw`^\W{0,2}` : unbound || openStart || isAnchored(body) ? '' : boundary;
  const after = unbound || openEnd || /\\[bs]$/.test(body) ? '' : boundary;
  return new BoundedRegex(before + source + after, /(?<!%)%[aAbBp]/.test(body) ? `${flags}i` : flags);
}

/** Undefined without a year, which is for the reader's clock to guess. */
export function timeOf(date: Match): number | undefined {
  const { epoch, Y, y, m, b, B, d, H, k, I, l, p, M = 0, S = 0, z, Z } = Object.fromEntries(date.groups());
  if (epoch) return Number(epoch.slice(0, 10)) * 1000;
  const name = (b ?? B)?.toLowerCase();
  const month = name ? MONTHS.findIndex((each) => each.startsWith(name)) : Number(m) - 1;
  const hour = Number(H ?? k ?? (p ? (Number(I ?? l) % 12) + (/p/i.test(p) ? 12 : 0) : (I ?? l ?? 0)));
  const parts = [Number(Y ?? `20${y}`), month, Number(d), hour, Number(M), Number(S)] as const;
  const [zone, sign, hours = 0, minutes = 0] = /([+-])(\d\d):?(\d\d)?$|^(?:Z|UTC|GMT)$/i.exec(z ?? Z ?? '') ?? [];
  const offset = (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * 60_000;
  return (zone ? Date.UTC(...parts) - offset : new Date(...parts).getTime()) || undefined;
}

/** Most filters use the same forms. */
const COMPILED = new Map<string, BoundedRegex>();

/** Finds the date that fail2ban cuts out of a line before its patterns see it. */
export class DateFinder {
  readonly #forms: { regex: BoundedRegex; anchored: boolean }[];

  constructor(datepattern: string) {
    const forms = linesOf(datepattern || '{DEFAULT}').flatMap(formsOf);
    this.#forms = forms.map((form) => {
      const regex = COMPILED.get(form) ?? regexOf(form);
      COMPILED.set(form, regex);
      return { regex, anchored: isAnchored(form) };
    });
  }

  /** The first form that is tied to the line's start wins, and else the leftmost. */
  find(line: string): Match | typeof CUT_OFF | undefined {
    let best: Match | undefined;
    for (const { regex, anchored } of this.#forms) {
      const match = regex.search(line);
      if (match === CUT_OFF || (match && anchored)) return match;
      if (match && (!best || match.span(0)[0] < best.span(0)[0])) best = match;
    }
    return best;
  }
}
