/** The feed replicates a set of entries, each named by its kind and key, from the gatherer to every hunter. */

import type { AiAction } from './ai-crawlers.ts';
import type { ListEntry } from './lists.ts';
import type { PolicyEntry } from './policy.ts';
import type { Siege } from './siege.ts';

interface EntryBase {
  key: string;
  /** By the gatherer's clock. Absent: until it is removed. */
  until?: number;
}

/** `key` is the target. */
export interface BlockEntry extends EntryBase {
  kind: 'block';
  until: number;
  origin: 'review' | 'operator';
  service: string;
  reason: string;
  confidence: number;
  flagged: boolean;
  /** For a /64, addresses in it that attacked. Some bouncers cannot match a range. */
  addresses?: string[];
}

export const MOST_OFFENDERS = 8;

/** `key` is an address, a prefix or `AS64500`. */
interface AllowEntry extends EntryBase {
  kind: 'allow';
  prefixes: string[];
  reason: string;
}

/** A network that the guard refuses. `key` is a prefix or `AS64500`. */
export interface NetworkEntry extends EntryBase {
  kind: 'network';
  until: number;
  prefixes: string[];
  reason: string;
  /** Also drop it in the firewall. */
  drop: boolean;
}

/** A declared crawler that the guard refuses within `prefixes`, where others pass. `key` is `NAME in NETWORK`. */
export interface AgentEntry extends EntryBase {
  kind: 'agent';
  until: number;
  /** As `declaredName` reads it from a User-Agent. */
  name: string;
  asn: number | null;
  prefixes: string[];
  reason: string;
}

/** The fleet's rule for the AI crawler named `key`. Its `prefixes` only verify the name, and can still be blocked. */
interface AiEntry extends EntryBase {
  kind: 'ai';
  action: AiAction;
  prefixes: string[];
}

/** Published or verified ranges that are never blocked. `key` names their owner. */
export interface TrustedEntry extends EntryBase {
  kind: 'crawler' | 'proxy';
  prefixes: string[];
}

/** The hunter `key` guards a site, and signs the browser challenge's passes. */
interface SignerEntry extends EntryBase {
  kind: 'signer';
  publicKey: string;
}

/** While it is present, hunters enforce nothing. */
interface PauseEntry extends EntryBase {
  kind: 'pause';
}

/** Ends hunters' own blocks inside the target `key` that began before `at`. It is kept for hunters that are away. */
export interface LiftEntry extends EntryBase {
  kind: 'lift';
  at: number;
}

/** Someone has logged in from the target `key`. It ends hunters' service blocks that began before `at`. */
export interface KnownEntry extends EntryBase {
  kind: 'known';
  until: number;
  /** The time of the latest login. */
  at: number;
  /** Each account with the time of its first login. The name is empty where the service logs none. */
  accounts: [name: string, since: number][];
}

/** Hunters of the same `site` challenge strangers' requests that fit it. */
export interface SiegeEntry extends EntryBase, Siege {
  kind: 'siege';
  until: number;
  site: string;
  /** The one that reported it first. */
  hunter: string;
}

export type Entry =
  | SiegeEntry
  | ListEntry
  | KnownEntry
  | BlockEntry
  | AllowEntry
  | NetworkEntry
  | AgentEntry
  | AiEntry
  | TrustedEntry
  | PauseEntry
  | SignerEntry
  | LiftEntry
  | PolicyEntry;
export type EntryOf<Kind extends Entry['kind']> = Entry & { kind: Kind };

export type Change = { op: 'put'; entry: Entry } | { op: 'remove'; kind: Entry['kind']; key: string };

/** A place in the feed. The id is random, so a gatherer restored from a backup cannot reuse a place unnoticed. */
export interface FeedPosition {
  seq: number;
  id: string;
}

export const FEED_START: FeedPosition = { seq: 0, id: '' };

export interface FeedMessage extends FeedPosition {
  /** The id of the message before. */
  previous: string;
  at: number;
  changes: Change[];
  /** What an operator decided. Hunters keep these messages, and hand them back to a gatherer that lost them. */
  decision?: unknown;
}
