import { DAY, HOUR, MINUTE } from '@bad-ips/core/text/duration';
import { MONTH_NAME, monthIndex } from './months.ts';

const TIME = String.raw`(?<hour>[ \d]?\d):(?<rest>\d\d:\d\d(?:[.,]\d+)?)`;
const ZONE = String.raw`(?<zone>Z| ?[+-]\d\d(?::?\d\d)?(?![\d.])| UTC| GMT)?`;
const WEEKDAY = '(?:(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun) )?';
const MONTH = `(?<month>${MONTH_NAME})`;

const FORMATS = [
  String.raw`${WEEKDAY}${MONTH} +(?<day>\d\d?) (?:(?<early>\d{4}) )?${TIME}(?: (?<year>(?:19|20)\d\d)(?![^ \]]))?`,
  String.raw`${WEEKDAY}(?<year>\d{4})[-/](?<month>\d\d)[-/](?<day>\d\d)[T ]${TIME}${ZONE}`,
  String.raw`(?<day>\d\d)[-/]${MONTH}[-/](?<year>\d{4})[ :]${TIME}${ZONE}`,
  String.raw`(?<year>\d\d)(?<month>\d\d)(?<day>\d\d) ${TIME}`,
].map((source) => new RegExp(source, 'dy'));
const EPOCH = /@40000000(?<hex>[0-9a-f]{8})[0-9a-f]{8}|(?<seconds>\d{10}\.\d+)/y;

/** The source of a pattern for any timestamp that a `Clock` reads. It has no capturing group. */
export const ANY_STAMP = `(?:${[...FORMATS, EPOCH].map(({ source }) => source.replace(/\(\?<\w+>/g, '(?:')).join('|')})`;

function zoneOffset(zone: string): number {
  const [, sign, hours = 0, minutes = 0] = /([+-])(\d\d):?(\d\d)?/.exec(zone) ?? [];
  return (sign === '-' ? -1 : 1) * (Number(hours) * HOUR + Number(minutes) * MINUTE);
}

function codesOf(text: string): number[] {
  const codes: number[] = [];
  for (let i = 0; i < text.length; i++) codes.push(text.charCodeAt(i));
  return codes;
}

function standsAt(codes: number[], text: string, at: number): boolean {
  for (let i = 0; i < codes.length; i++) if (text.charCodeAt(at + i) !== codes[i]) return false;
  return true;
}

/** Reads one log's timestamps. A stamp without a zone is local time. */
export class Clock {
  /** Whether the last stamp said its zone. */
  hasZone = false;
  /** The last stamp's text before its minutes and after its seconds. While both stay, only those need reading. */
  #head: number[] = [-1];
  #tail: number[] = [];
  #restLength = 0;
  #hourStart = Number.NaN;

  read(text: string, at: number): number | undefined {
    const known =
      standsAt(this.#head, text, at) && standsAt(this.#tail, text, at + this.#head.length + this.#restLength);
    if (!known && !this.#learn(text, at)) return this.#readEpoch(text, at);
    const i = at + this.#head.length;
    const minutes = text.charCodeAt(i) * 10 + text.charCodeAt(i + 1) - 528;
    const seconds = text.charCodeAt(i + 3) * 10 + text.charCodeAt(i + 4) - 528;
    const millis = this.#restLength > 8 ? Number(text.slice(i + 6, i + 9)) : 0;
    const time = this.#hourStart + minutes * MINUTE + seconds * 1000 + millis;
    return Number.isNaN(time) ? undefined : time;
  }

  #readEpoch(text: string, at: number): number | undefined {
    EPOCH.lastIndex = at;
    const { hex, seconds } = EPOCH.exec(text)?.groups ?? {};
    this.hasZone ||= Boolean(hex ?? seconds);
    if (hex) return Number.parseInt(hex, 16) * 1000;
    return seconds ? Math.round(Number(seconds) * 1000) : undefined;
  }

  #learn(text: string, at: number): boolean {
    for (const format of FORMATS) {
      format.lastIndex = at;
      const match = format.exec(text);
      const rest = match?.indices?.groups?.rest;
      if (!match?.groups || !rest) continue;
      const { early, year = early, month = '', day, hour, zone } = match.groups;
      const index = monthIndex(month);
      if (index === undefined) return false;
      const inYear = (each: number): number =>
        zone
          ? Date.UTC(each, index, Number(day), Number(hour)) - zoneOffset(zone)
          : new Date(each, index, Number(day), Number(hour)).getTime();
      this.#hourStart = year ? inYear(Number(year.padStart(4, '20'))) : this.#guessYear(inYear);
      this.hasZone = Boolean(zone);
      this.#head = codesOf(text.slice(at, rest[0]));
      this.#tail = codesOf(text.slice(rest[1], format.lastIndex));
      this.#restLength = rest[1] - rest[0];
      return true;
    }
    return false;
  }

  /** The year that puts the stamp nearest to the one before; for a log's first, the latest that is not in the future. */
  #guessYear(inYear: (year: number) => number): number {
    const previous = this.#hourStart;
    const sameYear = inYear(new Date(previous).getFullYear());
    if (Math.abs(sameYear - previous) < 30 * DAY) return sameYear;
    const now = Date.now();
    const around = (time: number): number[] => [1, 0, -1].map((step) => inYear(new Date(time).getFullYear() + step));
    const latest = around(now).find((time) => time < now + DAY) ?? now;
    if (Number.isNaN(previous)) return latest;
    const nearest = around(previous).reduce((a, b) => (Math.abs(a - previous) <= Math.abs(b - previous) ? a : b));
    // A live log may have been quiet for over half a year.
    return now - latest < DAY && Math.abs(nearest - previous) > 30 * DAY ? latest : nearest;
  }
}
