import { DAY, MINUTE } from '@bad-ips/core/text/duration';
import type { State } from '../store/state.ts';

/** Every time zone's hours begin on a quarter of an hour, so the browser can add these up in its own. */
const QUARTER = 15 * MINUTE;
const SHOWN_MEMBERS = 3;

/** What the fleet, or one hunter, met over the last `range`. */
export function activityPage(
  { campaignMarks, figures, now, reading }: Pick<State, 'campaignMarks' | 'figures' | 'now' | 'reading'>,
  { range, hunter }: { range: number; hunter?: string },
) {
  const until = now();
  const since = Math.floor((until - range) / QUARTER) * QUARTER;
  return reading(() => ({
    since,
    until,
    /** They reach back a week at least, to fill the heat map. */
    quarters: figures.startedByStep(Math.min(since, until - 7 * DAY), QUARTER, hunter),
    services: figures.startedByService(since, range, hunter),
    campaigns: campaignMarks.byService(since, hunter).map(({ members, ...campaign }) => ({
      ...campaign,
      accounts: campaignMarks.accountsTried(members, campaign.service).map(({ name }) => name),
      latest: members.slice(0, SHOWN_MEMBERS),
    })),
  }));
}
