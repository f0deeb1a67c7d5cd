export const FINDING_KINDS = ['failure', 'probe', 'success', 'request'] as const;
export type FindingKind = (typeof FINDING_KINDS)[number];

/** One line of a web server's access log. Absent fields are empty strings. */
export interface WebRequest {
  method: string;
  /** The path and query, as logged. */
  url: string;
  status: number;
  /** The name that the server logged for HTTP authentication. A client can claim any, so check `status`. */
  user: string;
  referrer: string;
  agent: string;
}

/** What one log line says about one address. All text in it but `service`, `rule` and `ip` is hostile. */
export interface Finding {
  service: string;
  /** `service/name`. Rules for access logs are `web/name`, whichever server wrote the line. */
  rule: string;
  kind: FindingKind;
  /** Canonical. */
  ip: string;
  /** What counts toward a block. 0 for a further line of a counted attempt, and for successes and requests. */
  weight: number;
  /** The bits of its rule's traits. */
  traits: number;
  user?: string;
  /** The service said that no such account exists. */
  unknownUser?: boolean;
  /** The source address could be forged (UDP), so this never causes a block. */
  forgeable?: boolean;
  /** The rule is set to observe only, so this never causes a block. */
  observed?: boolean;
  /** Set on every line of an access log, whatever its kind. */
  request?: WebRequest;
}

/** A failure, probe or success as the review sees it. Times are milliseconds since 1970. */
export interface Evidence extends Pick<Finding, 'service' | 'rule' | 'kind' | 'ip' | 'weight' | 'traits' | 'user'> {
  at: number;
  hunter: string;
  unknownUser?: boolean;
}

/** A `service` block closes only one service's ports, on one host, and never reaches the fleet. */
export const SCOPES = ['all', 'service'] as const;
export type Scope = (typeof SCOPES)[number];

/** A block that a hunter decided by itself. */
export interface LocalBlock {
  target: string;
  service: string;
  rule: string;
  reason: string;
  scope: Scope;
  at: number;
  until: number;
}
