import { HOUR } from '@bad-ips/core/text/duration';

const format = (options: Intl.DateTimeFormatOptions) => new Intl.DateTimeFormat('en-US', options).format;

/** All in the browser's time zone. */
export const ZONE = new Intl.DateTimeFormat().resolvedOptions().timeZone;
export const clock = format({ hour: '2-digit', minute: '2-digit', hourCycle: 'h23' });
export const day = format({ month: 'short', day: 'numeric' });
export const inFull = format({ dateStyle: 'full', timeStyle: 'long', hourCycle: 'h23' });

export function dayAndClock(at: number): string {
  const year = new Date(at).getFullYear();
  return `${day(at)}${year === new Date().getFullYear() ? '' : ` ${year}`} ${clock(at)}`;
}

/** The starts of the local periods of `hours` that cover a span, and the end of the last. Days may have 23 or 25 hours. */
export function boundaries(since: number, until: number, hours: number): number[] {
  const isBoundary = (at: number): boolean => {
    const date = new Date(at);
    const isNewDay = date.getDate() !== new Date(at - 1).getDate();
    return isNewDay || (date.getMinutes() === 0 && date.getHours() % hours === 0);
  };
  const quarter = HOUR / 4;
  let at = since - (since % quarter);
  while (!isBoundary(at)) at -= quarter;
  const found = [at];
  while ((found.at(-1) ?? until) <= until) {
    at += quarter;
    if (isBoundary(at)) found.push(at);
  }
  return found;
}
