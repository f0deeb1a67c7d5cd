import { parseJsonObject } from '../../sources/lines/entry.ts';
import type { Access } from '../detector.ts';

const QUOTED = String.raw`[^"\\]*(?:\\.[^"\\]*)*`;
/** A virtual host may come first. Quotes in a name are escaped, so the first bare one starts the request. */
const COMBINED = new RegExp(
  String.raw`(?:[^ "]+ )??([\da-fA-F:.]+) - (?:-|""|((?:[^"\\]|\\.)+?)) \[\d\d/\w\w\w/\d\d\d\d:\d\d:\d\d:\d\d [+-]\d\d\d\d\] ` +
    String.raw`"(?:(GET|[A-Z][A-Z_-]{1,19}) ([^ "\\]+) HTTP/[\d.]+|(${QUOTED}))" (\d\d\d) (?:\d+|-)`,
  'y',
);
/** From the bracket before the timestamp to the quote before the request. */
const STAMP_LENGTH = 28;
const SPACE = 32;
const QUOTE = 34;
const ZERO = 48;
const BACKSLASH = 92;

export function present(field: string | undefined): string {
  return field === undefined || field === '-' ? '' : field;
}

/** A request line that is not HTTP has an empty method, and all of its text as the URL. */
export function splitRequest(line: string): [method: string, url: string] {
  const [, method, url] =
    /^([A-Z][A-Z_-]{1,19}) (.+) HTTP\/[\d.]+$/.exec(line) ?? /^(GET|POST) (\/.*)$/.exec(line) ?? [];
  return method && url ? [method, url] : ['', present(line)];
}

/** The closing quote of a field that follows ` "` at `at`, or -1. A search is far quicker here than a pattern. */
function endOfField(text: string, at: number): number {
  if (text.charCodeAt(at) !== SPACE || text.charCodeAt(at + 1) !== QUOTE) return -1;
  for (let end = text.indexOf('"', at + 2); end >= 0; end = text.indexOf('"', end + 1)) {
    let escapes = 0;
    while (text.charCodeAt(end - escapes - 1) === BACKSLASH) escapes++;
    if (escapes % 2 === 0) return end;
  }
  return -1;
}

/** The digits that end at `end`. A capture would cost a string for each line. */
function numberBefore(text: string, end: number): number {
  let value = 0;
  for (let at = end - 1, unit = 1; unit < 1e15; at--, unit *= 10) {
    const digit = text.charCodeAt(at) - ZERO;
    if (digit < 0 || digit > 9) break;
    value += digit * unit;
  }
  return value;
}

/** The common and combined formats, with X-Forwarded-For as a further field. */
export function parseCombined(text: string, start: number): Access | undefined {
  COMBINED.lastIndex = start;
  const match = COMBINED.exec(text);
  if (!match) return undefined;
  const odd = match[5] === undefined ? undefined : splitRequest(match[5]);
  const size = COMBINED.lastIndex;
  const referrer = size < text.length ? endOfField(text, size) : -1;
  const agent = referrer < 0 ? -1 : endOfField(text, referrer + 1);
  const forwarded = agent < 0 || agent + 1 === text.length ? -1 : endOfField(text, agent + 1);
  return {
    peer: match[1] ?? '',
    forwardedFor: forwarded < 0 ? '' : present(text.slice(agent + 3, forwarded)),
    stampAt: text.indexOf('] "', start) - STAMP_LENGTH + 2,
    method: odd ? odd[0] : (match[3] ?? ''),
    url: odd ? odd[1] : (match[4] ?? ''),
    status: Number(match[6]),
    size: numberBefore(text, size),
    bare: agent < 0,
    user: match[2] ?? '',
    referrer: agent < 0 ? '' : present(text.slice(size + 2, referrer)),
    agent: agent < 0 ? '' : present(text.slice(referrer + 3, agent)),
  };
}

/** The fields of a JSON line that holds `marker`. */
export function jsonWith(marker: string, text: string, start: number): Record<string, unknown> | undefined {
  return text.startsWith('{', start) && text.includes(marker) ? parseJsonObject(text.slice(start)) : undefined;
}

/** A JSON field as text. A header may be a list of values. */
export function textOf(value: unknown): string {
  if (Array.isArray(value)) return value.map(textOf).join(',');
  return typeof value === 'string' ? present(value) : '';
}
