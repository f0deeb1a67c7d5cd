import { parseJsonObject } from '../../lines/entry.ts';
import type { Access } from '../detector.ts';

const QUOTED = String.raw`[^"\\]*(?:\\.[^"\\]*)*`;
/** A virtual host may come first. Quotes in a name are escaped, so the first bare one starts the request. */
const COMBINED = new RegExp(
  String.raw`(?:[^ "]+ )??([\da-fA-F:.]{2,45}) - (?:-|""|((?:[^"\\]|\\.)+?)) \[\d\d/\w\w\w/[\d:]{13} [+-]\d{4}\] ` +
    String.raw`"(?:([A-Z][A-Z_-]{1,19}) ([^ "\\]+) HTTP/[\d.]+|(${QUOTED}))" (\d\d\d) (?:\d+|-)` +
    `(?: "(${QUOTED})" "(${QUOTED})"(?: "([^"]*)")?)?`,
  'y',
);
/** From the bracket before the timestamp to the quote before the request. */
const STAMP_LENGTH = 28;

function present(field: string | undefined): string {
  return field === undefined || field === '-' ? '' : field;
}

/** A request line that is not HTTP has an empty method, and all of its text as the URL. */
export function splitRequest(line: string): [method: string, url: string] {
  const [, method, url] =
    /^([A-Z][A-Z_-]{1,19}) (.+) HTTP\/[\d.]+$/.exec(line) ?? /^(GET|POST) (\/.*)$/.exec(line) ?? [];
  return method && url ? [method, url] : ['', present(line)];
}

/** The common and combined formats, with X-Forwarded-For as a further field. */
export function parseCombined(text: string, start: number): Access | undefined {
  COMBINED.lastIndex = start;
  const match = COMBINED.exec(text);
  if (!match) return undefined;
  const odd = match[5] === undefined ? undefined : splitRequest(match[5]);
  return {
    peer: match[1] ?? '',
    forwardedFor: present(match[9]),
    stampAt: text.indexOf('] "', start) - STAMP_LENGTH + 2,
    method: odd ? odd[0] : (match[3] ?? ''),
    url: odd ? odd[1] : (match[4] ?? ''),
    status: Number(match[6]),
    user: match[2] ?? '',
    referrer: present(match[7]),
    agent: present(match[8]),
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
