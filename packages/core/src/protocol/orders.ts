/** What goes with an operator's `block`, `unblock` or `allow`, for the fleet or for one host. */
export interface OrderOptions {
  /** Who asks, for the audit trail. */
  actor: string;
  reason?: string;
  duration?: number;
  force?: boolean;
  /** One of a file's many orders, all of one kind and with this same object. `coveredBy` is then left to the caller. */
  bulk?: boolean;
  /** The addresses of the host names among the targets. */
  resolved?: Record<string, string[]>;
  /** Where the operator is connected from. */
  operatorAddresses?: readonly string[];
}

export interface OrderResult {
  target: string;
  until?: number;
  /** Targets whose blocks ended. */
  lifted: string[];
  /** Blocks that still cover the target. */
  coveredBy?: string[];
  /** The subscribed lists that still hold it. */
  lists?: string[];
}
