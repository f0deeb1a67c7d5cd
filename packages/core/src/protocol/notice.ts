import { formatDuration } from '../text/duration.ts';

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

/** `formatTime` gives a time as the reader should see it. */
export function describeNotice(notice: Notice, formatTime: (at: number) => string): string {
  const { target, service, user, failures, since, period } = notice;
  const who = user ? `The account ${user}` : 'Someone';
  const often = period ? `every ${formatDuration(period)}` : `${failures} times`;
  const guess = period ? 'a device with an old password' : 'someone who has forgotten a password';
  return `${who} has failed at ${service} from the known address ${target} ${often} since ${formatTime(since)}; probably ${guess}.`;
}
