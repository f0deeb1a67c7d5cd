export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

const UNITS: Record<string, number> = { '': SECOND, s: SECOND, m: MINUTE, h: HOUR, d: DAY, w: 7 * DAY };
/** A block without end gets an end time too, a century ahead, so every firewall and release can hold it. */
export const FOR_EVER = 36_500 * DAY;

/** Whether this much time left means no end. It stays true as the years pass. */
export function isForEver(span: number): boolean {
  return span > FOR_EVER / 2;
}

/** Milliseconds for plain seconds or for `90s`, `10m`, `4h`, `8d`, `2w`. */
export function parseDuration(text: string): number | undefined {
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?) ?([smhdw]?)$/.exec(text.trim()) ?? [];
  const duration = Math.round(Number(amount) * (UNITS[unit] ?? Number.NaN));
  return duration <= FOR_EVER ? duration : undefined;
}

/** As `parseDuration`, for the length of a block, which may be `forever`. */
export function parseBlockTime(text: string): number | undefined {
  return /^for ?ever$/i.test(text.trim()) ? FOR_EVER : parseDuration(text);
}

/** `for 4h`, or `for ever`. */
export function formatLasting(span: number): string {
  return `for ${isForEver(span) ? 'ever' : formatDuration(span)}`;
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
