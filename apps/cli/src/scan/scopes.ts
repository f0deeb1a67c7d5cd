// What a replay keeps of each network that is judged as one, and of its visitors.
import type { Span } from '@bad-ips/gatherer/api/geography';
import type { Visitor } from '@bad-ips/scoring/networks/judge';
import type { Pace } from '@bad-ips/scoring/networks/pace';
import type { Tally } from '@bad-ips/scoring/networks/tally';

/** A crawler that would be refused by its name in `prefixes`, where others pass. */
export interface ReplayedCrawler {
  name: string;
  asn: number | null;
  /** The highest that it reached. */
  badness: number;
  reasons: string[];
  prefixes: string[];
}

/** The worst that an AS or a block inside it got. */
interface Peak {
  block?: Span;
  tally: Tally;
  /** Set once it is blocked: its regulars, at that time and while the block lasted. */
  spared?: string[];
}

export interface Member extends Visitor {
  scope: Scope;
  /** It came while something in its scope was blocked. */
  metBlock: boolean;
  /** The same address under each name that it declared. */
  aliases: Member[] | undefined;
}

export interface Scope {
  asn: number;
  visitors: Member[];
  at: number;
  /** Lines since the last judgement, and the time and size at it. */
  news: number;
  judgedAt: number;
  judgedSize: number;
  /** No less than its badness. Most scopes stay far below their threshold, and need no judging. */
  ceiling: number;
  fadedAt: number;
  peaks: Map<string, Peak> | undefined;
  blockedUntil: number;
  paces: Map<string, Pace> | undefined;
  /** The first names declared. Until they are a crowd, modest crawling cannot raise its badness. */
  names: string[] | undefined;
  /** A declared crawler has done something that counts against it. */
  namesMisbehave: boolean;
  refused: Map<string, ReplayedCrawler> | undefined;
}
