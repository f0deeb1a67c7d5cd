import type { REPORT_TYPES } from '@bad-ips/core/config/sections/reports';
import type { Database } from '@bad-ips/core/platform/database';
import { readMeta, updateMeta, writeMeta } from '@bad-ips/core/platform/meta';
import type { PolicyEntry } from '@bad-ips/core/protocol/policy';
import type { KeyPair } from '@bad-ips/core/protocol/signing';
import type { Token } from '@bad-ips/core/protocol/token';
import type { Resolved } from '@bad-ips/core/trust/named-hosts';

export interface Certificate {
  key: string;
  certificate: string;
}

export interface MailRights {
  /** Set-ID programs gain nothing under the daemon. */
  confined: boolean;
  /** Why the daemon cannot use a file that the settings name. */
  fault?: string;
}

export interface MailOutcome {
  /** What took the mail: `smtp`, or the program. */
  route?: string;
  fault?: string;
}

/** The end of the latest period that has its report. */
type Reported = Record<`reported_${(typeof REPORT_TYPES)[number]}`, number>;

interface Values extends Reported {
  keys: KeyPair;
  /** Each process caches the allow list, and compares this value. */
  allow_version: string;
  /** The time of the latest order from before the first start that has been taken over. */
  early_orders: number;
  admin_token: string;
  /** What each `policy apply` replaced, the latest last. */
  past_policies: { group: string; policy?: PolicyEntry }[];
  /** The id of the last fleet block that was considered for a report to AbuseIPDB. */
  abuse_reported: number;
  /** For the host names in the config. */
  resolved: Resolved;
  own_hunter: Omit<Token, 'redis'>;
  /** What only the daemon knows reaches `status` this way. */
  daemon: { problems: string[]; queueDepth: number };
  mail_rights: MailRights;
  mail_outcome: MailOutcome & { settings: string };
  [host: `certificate ${string}`]: Certificate;
  /** The owner's own list is in the feed. */
  [owner: `ranges of ${string}`]: true;
  /** The size of a subscribed list's copy. */
  [name: `list ${string}`]: { entries: number; leftOut: number };
  /** When the server may be asked next. */
  [host: `whois_turn ${string}`]: number;
  /** RDAP's bootstrap file, under its URL. */
  [url: `${string}/ipv${4 | 6}.json`]: { until: number; services: [prefixes: string[], urls: string[]][] };
}

/** Single values, each with the type of its key. */
export class Meta {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  get<Key extends keyof Values>(key: Key): Values[Key] | undefined {
    return readMeta(this.#db, key);
  }

  set<Key extends keyof Values>(key: Key, value: Values[Key]): void {
    writeMeta(this.#db, key, value);
  }

  /** Writes only a change. */
  update<Key extends keyof Values>(key: Key, value: Values[Key]): void {
    updateMeta(this.#db, key, value);
  }
}
