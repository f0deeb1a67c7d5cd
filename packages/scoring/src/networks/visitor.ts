import { countSignals, emptyCounts, INDEX } from './signals.ts';

/** The most that one address adds, so that no single script can condemn its network. */
const MAX_POINTS = 20;
/** Counts stop where they can add no more points, so that a flood decays as fast as a trickle. */
const MAX_COUNT = 200;
const PAGES_A_POINT = 10;
/** A count that has decayed below this is forgotten. */
const TRACE = 0.05;

/** By then a count has fallen to a sixty-fourth, and its visitor is forgotten. */
export const HALF_LIVES_KEPT = 6;

/** What adds to badness, and how an operator is told. */
export const CAUSES = {
  loop: 'repeated path segments or query parameters',
  trap: 'trap URLs',
  pattern: 'URLs that match bad_patterns',
  forbidden: 'paths that robots.txt forbids',
  spread: 'pages fetched without their assets',
  volume: 'sheer volume',
  pace: 'an immodest pace',
  spamReferrer: 'spam referrers',
  guess: 'failed logins',
  fakeEngine: 'fake search engines',
  spamAgent: 'spam user agents',
} as const;
export type Cause = keyof typeof CAUSES;

/** One target's counts, as they stood at `at`. */
export interface Counted {
  at: number;
  counts: number[];
}

export interface Score {
  points: Record<Cause, number>;
  /** What decay and the cap leave of each point. */
  scale: number;
  /** The sum of what is left. */
  bad: number;
  good: number;
}

export function decay(elapsed: number, halfLife: number): number {
  return elapsed > 0 ? Math.exp((-Math.LN2 * elapsed) / halfLife) : 1;
}

export function advance(visitor: Counted, at: number, halfLife: number): void {
  const factor = decay(at - visitor.at, halfLife);
  const { counts } = visitor;
  for (let i = 0; i < counts.length; i++) counts[i] = Math.min(MAX_COUNT, counts[i] ?? 0) * factor;
  visitor.at = Math.max(visitor.at, at);
}

export function absorb(visitor: Counted, more: Counted, halfLife: number): void {
  advance(visitor, more.at, halfLife);
  const factor = decay(visitor.at - more.at, halfLife);
  visitor.counts = more.counts.map((count, i) => Math.min(MAX_COUNT, (visitor.counts[i] ?? 0) + count * factor));
}

export function browses(counts: readonly number[]): boolean {
  return (counts[INDEX.browsing] ?? 0) + (counts[INDEX.authenticated] ?? 0) > TRACE;
}

export function fetchesPages(counts: readonly number[]): boolean {
  return (counts[INDEX.page] ?? 0) > TRACE;
}

/** `assetsTell`: whether a page without its assets means anything on this site and network. */
export function scoreVisitor(counts: readonly number[], assetsTell: boolean, factor: number): Score {
  const count = (index: number): number => Math.min(MAX_COUNT, counts[index] ?? 0);
  // People are not bound by robots.txt, and may read as much as they like.
  const bare = Number(assetsTell && !browses(counts));
  const pages = count(INDEX.page) + count(INDEX.robotPage);
  const points: Score['points'] = {
    loop: 5 * count(INDEX.loop),
    trap: 10 * count(INDEX.trap),
    pattern: 5 * count(INDEX.pattern),
    forbidden: bare * 3 * count(INDEX.forbidden),
    spread: bare * Math.max(Math.min(1, count(INDEX.page)), Math.min(1, count(INDEX.robotPage)) / 2),
    volume: (bare * Math.max(0, pages - PAGES_A_POINT)) / PAGES_A_POINT,
    pace: count(INDEX.hasty),
    spamReferrer: bare * 3 * count(INDEX.spamReferrer),
    guess: count(INDEX.authenticated) > TRACE ? 0 : 4 * count(INDEX.guess),
    fakeEngine: Math.min(5, 5 * count(INDEX.fakeEngine)),
    spamAgent: Math.min(2, 2 * count(INDEX.spamAgent)),
  };
  const { loop, trap, pattern, forbidden, spread, volume, spamReferrer, guess, fakeEngine, spamAgent } = points;
  const sum =
    points.pace + loop + trap + pattern + forbidden + spread + volume + spamReferrer + guess + fakeEngine + spamAgent;
  const scale = factor * Math.min(1, MAX_POINTS / sum);
  const good = Math.max(3 * Math.min(1, count(INDEX.browsing)), 5 * Math.min(1, count(INDEX.authenticated)));
  return { points, scale, bad: sum * scale, good: good * factor };
}

/** A declared crawler is bound by robots.txt, need not load assets, and may read much if it does so slowly. */
export function scoreDeclared(counts: readonly number[], factor: number): Score {
  const points = { ...scoreVisitor(counts, true, 1).points, spread: 0, volume: 0 };
  const sum = points.loop + points.trap + points.pattern + points.forbidden + points.pace + points.spamReferrer;
  return { points, scale: factor, bad: sum * factor, good: 0 };
}

const mostPoints = new Map<number, number>();

/** The most that one more request with these signals can add to its visitor's badness. */
export function mostPointsFor(signals: number): number {
  let points = mostPoints.get(signals);
  if (points === undefined) {
    const counts = emptyCounts();
    countSignals(counts, signals);
    points = scoreVisitor(counts, true, 1).bad;
    mostPoints.set(signals, points);
  }
  return points;
}

/** All that can count against someone who browses. */
const OFFENCES = [INDEX.loop, INDEX.trap, INDEX.pattern, INDEX.hasty, INDEX.guess, INDEX.fakeEngine];

/** A reader, a logged-in user or a robot that has done nothing wrong. A block of its network leaves it out. */
export function isRegular(counts: readonly number[]): boolean {
  if (!browses(counts) && (counts[INDEX.harmless] ?? 0) <= TRACE) return false;
  if (OFFENCES.every((index) => !counts[index]) && browses(counts)) return true;
  const { bad, points, scale } = scoreVisitor(counts, true, 1);
  return bad - points.spamAgent * scale < TRACE;
}

/** Whether a site's visitors load assets from it. Behind a CDN for assets, or on an API, nobody does. */
export type Site = 'assets' | 'no-assets' | 'unknown';

/** Each network has one vote, so that a crawl cannot outvote the readers. */
export function siteFrom(shareThatBrowses: readonly number[]): Site {
  if (shareThatBrowses.length < 20) return 'unknown';
  const mean = shareThatBrowses.reduce((sum, share) => sum + share, 0) / shareThatBrowses.length;
  return mean < 0.25 ? 'no-assets' : 'assets';
}
