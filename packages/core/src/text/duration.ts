export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

const UNITS: Record<string, number> = { '': SECOND, s: SECOND, m: MINUTE, h: HOUR, d: DAY, w: 7 * DAY };
const LONGEST = 36_500 * DAY;

/** Milliseconds for plain seconds or for `90s`, `10m`, `4h`, `8d`, `2w`. */
export function parseDuration(text: string): number | undefined {
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?) ?([smhdw]?)$/.exec(text.trim()) ?? [];
  const duration = Math.round(Number(amount) * (UNITS[unit] ?? Number.NaN));
  return duration <= LONGEST ? duration : undefined;
}

/** The two largest units, as in `7d 23h` or `45s`. */
export function formatDuration(milliseconds: number): string {
  const seconds = Math.max(0, Math.round(milliseconds / SECOND));
  const parts = [
    `${Math.floor(seconds / 86_400)}d`,
    `${Math.floor(seconds / 3600) % 24}h`,
    `${Math.floor(seconds / 60) % 60}m`,
    `${seconds % 60}s`,
  ];
  const isSet = (part: string): boolean => !part.startsWith('0');
  const largest = parts.findIndex(isSet);
  return largest < 0
    ? '0s'
    : parts
        .slice(largest, largest + 2)
        .filter(isSet)
        .join(' ');
}
