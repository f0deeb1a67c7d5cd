import type { FeedPosition } from './feed.ts';
import type { Finding, LocalBlock } from './finding.ts';
import type { ListedAllow } from './listing.ts';
import type { Notice } from './notice.ts';
import type { Pace } from './pace.ts';
import type { PolicyStatus } from './policy.ts';
import type { Siege } from './siege.ts';
import type { TrafficTotals } from './traffic.ts';

export const MAX_BATCH_EVENTS = 1000;
export const MAX_BATCH_LENGTH = 2_000_000;
export const MAX_KEPT_DECISIONS = 500;
export const MAX_USER_LENGTH = 64;
export const MAX_LINE_LENGTH = 400;

/** Stands for the log line of the evidence that marks a campaign's member. */
export const CAMPAIGN_LINE = 'It is one of many strangers that fail in the same way at this door.';

export const MAX_REPORTED_SOURCES = 50;
export const MAX_OWN_ENTRIES = 1000;

/** What an operator ordered for one host, and no other event tells: its allow list, and its blocks of prefixes. */
export interface OwnLists {
  allowed: ListedAllow[];
  prefixes: (ListedAllow & { until: number })[];
}

export interface SourceState {
  source: string;
  error?: string;
  lines: number;
  recognised: number;
  /** How often a fail2ban filter's pattern ran out of steps. Unset: never. */
  cutOff?: number;
}

/** What a hunter reports. On the wire, times are by the gatherer's clock. */
export type HunterEvent =
  | ({ type: 'finding'; at: number; line: string } & Omit<Finding, 'request'>)
  | ({ type: 'block' } & LocalBlock)
  /** It would have blocked, but for a dry run or a rule that only observes. */
  | ({ type: 'observed' } & LocalBlock)
  | ({ type: 'notice' } & Notice)
  | ({ type: 'own-lists'; at: number } & OwnLists)
  /** An operator lifted the hunter's own block. */
  | { type: 'unblock'; at: number; target: string }
  /** A siege has begun, or goes on. */
  | ({ type: 'siege'; at: number; site: string } & Siege)
  | { type: 'traffic'; at: number; totals: TrafficTotals };

export interface HunterStatus {
  version: string;
  firewall: string;
  firewallError?: string;
  /** Why it only watches, if nobody told it to. */
  cannotBlock?: string;
  dryRun?: boolean;
  /** Those that fail come first. Hunters of release 0.1.0 do not say. */
  sources?: SourceState[];
  /** Hunters of release 0.1.0 take none. */
  policy?: PolicyStatus;
  /** Its guard has been asked since it started, so other hunters should honour its passes. */
  guards?: boolean;
  outboxDepth: number;
  /** The gatherer's clock minus the hunter's. */
  clockOffset: number;
  /** How long the latest block since the last batch took from the gatherer to this firewall. */
  propagationTime?: number;
}

/** A hunter has one batch under way at a time, and repeats it until the reply comes. Without events it is a heartbeat. */
export interface Batch {
  hunter: string;
  /** Random. Only a reply that repeats it counts, so no old reply can be replayed. */
  nonce: string;
  /** Rises with each batch, so that a replayed one cannot pass for a sign of life. */
  serial: number;
  /** Names the outbox: a reinstalled hunter numbers its events from 1 again. */
  outbox: string;
  /** The last event that the hunter believes stored. */
  after: number;
  events: [seq: number, event: HunterEvent][];
  /** How far the feed has reached this hunter's firewall. */
  applied: FeedPosition;
  wantsSnapshot: boolean;
  /** Sealed feed messages with operators' decisions, for a gatherer that does not know `applied`. */
  decisions: string[];
  status: HunterStatus;
  /** The reply is to be pushed, and not put in the hunter's stream. */
  takesPushes?: boolean;
}

/** Each page is a gzipped JSON array of entries, stored in Redis under its SHA-256. */
export interface Snapshot extends FeedPosition {
  pages: string[];
}

export interface Reply {
  nonce: string;
  now: number;
  /** The highest serial seen from this hunter. */
  serial: number;
  /** The last event on the gatherer's disk. It goes down after a restore, and the hunter then sends again. */
  stored: number;
  head: number;
  /** `applied` is not in the gatherer's feed. */
  diverged: boolean;
  snapshot?: Snapshot;
  /** The gatherer pushes the feed. Release 0.1.0 does not, and Redis may forbid it. */
  pushes?: boolean;
  /** Release 0.1.0 leaves it at the fastest. */
  pace?: Pace;
}
