/** What can be said about a request or a login. Counts travel and are stored in this order, so add only at the end. */
export const SIGNALS = [
  'page',
  'robotPage',
  'loop',
  'forbidden',
  'trap',
  'pattern',
  'fakeEngine',
  'spamAgent',
  'spamReferrer',
  'guess',
  'browsing',
  'authenticated',
  'harmless',
  'hasty',
] as const;
export type Signal = (typeof SIGNALS)[number];

export const MAX_TOTALS_VISITORS = 200;

/** One target's count of each signal, and its address and name if it claimed to be a search engine. */
export type VisitorTotals = [target: string, counts: number[], claim?: [engine: string, address: string]];

/** What a target did under a declared name, in the minute of the site's log that began at `loggedAt`. */
export type CrawlerTotals = [target: string, counts: number[], name: string, loggedAt: number];

/** What a hunter saw since its last report. */
export interface TrafficTotals {
  visitors: VisitorTotals[];
  crawlers?: CrawlerTotals[];
}
