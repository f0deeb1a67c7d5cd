import { DAY, formatDuration } from '../text/duration.ts';

/** A notice ends after this long without news. */
export const NOTICE_SPAN = DAY;
/** How many are kept for each hunter, and how many are shown. The latest win. */
export const MOST_NOTICES = 1000;
export const MOST_SHOWN_NOTICES = 50;

/** A known address keeps failing with no sign of an attack. It is not blocked, and its user probably needs help. */
export interface Notice {
  target: string;
  service: string;
  /** Hostile text. Unset where the service logs no name. */
  user?: string;
  failures: number;
  /** The times of the first and the latest failure. */
  since: number;
  at: number;
  /** The time between a device's attempts, if it retries by itself. */
  period?: number;
}

export interface ListedNotice extends Notice {
  /** The hunter that reported it last. Unset on that hunter itself. */
  hunter?: string;
}

/** As `09:50` if that is today, else as `Dec 18 09:50`. */
function localTime(at: number): string {
  const date = new Date(at);
  const day = date.toDateString();
  return `${day === new Date().toDateString() ? '' : day.slice(4, 11)}${date.toTimeString().slice(0, 5)}`;
}

/** `formatTime` gives a time as the reader should see it. */
export function describeNotice(notice: ListedNotice, formatTime = localTime): string {
  const { target, service, user, failures, since, period, hunter } = notice;
  const where = hunter ? `${service} on ${hunter}` : service;
  const who = user ? `The account ${user}` : 'Someone';
  const often = period ? `every ${formatDuration(period)}` : `${failures} times`;
  const guess = period ? 'a device with an old password' : 'someone who has forgotten a password';
  return `${who} has failed at ${where} from the known address ${target} ${often} since ${formatTime(since)}; probably ${guess}.`;
}

/** A notice as both roles store it. */
export type NoticeRow = Omit<ListedNotice, 'user' | 'period'> & { user: string; period: number | null };

export function noticeFrom({ user, period, ...rest }: NoticeRow): ListedNotice {
  return { ...rest, user: user || undefined, period: period ?? undefined };
}
