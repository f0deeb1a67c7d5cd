/** Leave to ask one source once. The gatherer has charged it to the budget already. */
export interface Grant {
  source: string;
  /** How long the rate limit has the request wait. */
  delay: number;
}

/** It holds no key and no user name, since it passes through Redis. */
export interface Job {
  id: string;
  target: string;
  ip: string;
  summary: string;
  /** The score of the address's own conduct when the job was made. */
  basis: number;
  expiresAt: number;
  grants: Grant[];
}
