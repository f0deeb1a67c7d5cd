import type { SiegeList } from './siege.ts';

/** What a hunter gives a guard. Times are milliseconds since 1970. */
export interface GuardList {
  version: string;
  paused: boolean;
  allowed: string[];
  /** Those whose X-Forwarded-For is believed. */
  proxies: string[];
  networks: BlockedNetwork[];
  /** Absent from an earlier hunter's list. */
  crawlers?: RefusedCrawler[];
  /** Absent from an earlier hunter's list. */
  aiRules?: AiRule[];
  /** Absent from an earlier hunter's list. */
  lists?: ListPart[];
  /** Absent while there is none. */
  sieges?: SiegeList;
  blocks: BlockChange[];
  /** The public keys of the hunters whose passes count. Absent from an earlier hunter's list. */
  passKeys?: readonly string[];
  site: SiteSettings;
}

export interface BlockedNetwork {
  key: string;
  prefixes: string[];
  reason: string;
  until: number;
}

/** Refused in its prefixes only when the User-Agent declares this name. */
export interface RefusedCrawler extends BlockedNetwork {
  name: string;
}

/** What the operator chose for an AI crawler. `allow` holds only within `prefixes`; the others go by the name. */
export interface AiRule {
  name: string;
  action: 'allow' | 'challenge' | 'refuse';
  reason: string;
  prefixes: string[];
}

/** One part of a subscribed list. */
export interface ListPart {
  key: string;
  list: string;
  action: 'block' | 'challenge' | 'exempt';
  /** It is for a service that is not on the web. */
  offWeb?: boolean;
  prefixes: string[];
  until: number;
}

/** An end time of 0 releases the target. */
export type BlockChange = [target: string, until: number];

/** The answer to a guard whose copy lacks only some blocks. */
export interface ListUpdate {
  version: string;
  changes: BlockChange[];
}

export interface SiteSettings {
  /** Where the 403 page sends people to log in. A path here is open to blocked networks. */
  loginUrl: string;
  /** Further paths that are open to blocked networks. */
  openPaths: readonly string[];
  /** Whom the 403 page tells people to write to. */
  contact: string;
}

/** Why a request is refused. Without `network`, the address itself is blocked, and a login does not help. */
export interface Refusal {
  address: string;
  until: number;
  /** The request fits a siege's pattern, and nothing else refuses it. */
  siege?: true;
  /** The operator has this AI crawler challenged, wherever it comes from. */
  challenged?: true;
  /** The subscribed list that is the cause. With `challenge`, nothing else refuses the request. */
  list?: { name: string; action: ListPart['action'] };
  /** With `crawler`, only that name is refused there. */
  network?: { key: string; reason: string; crawler?: string };
}
