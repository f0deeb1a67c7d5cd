import type { Scope } from './finding.ts';

/** What `list` shows, from either role. */
export interface ListedBlock {
  target: string;
  /** `local` is a hunter's own block that the fleet does not share. */
  origin: 'local' | 'review' | 'operator' | 'network';
  service: string;
  scope: Scope;
  /** What a service block closes, such as `22/tcp`. Only its own host knows. */
  ports?: string[];
  reason: string;
  until: number;
  confidence?: number;
  flagged?: boolean;
  /** The hunters that blocked it by themselves. */
  hunters?: string[];
  /** The hunter is in a dry run, so its firewall does not hold the block. */
  dryRun?: true;
}

export interface ListedAllow {
  target: string;
  reason: string;
  until?: number;
}

export interface Allowed {
  target: string;
  /** Completes "is never blocked: ...". */
  why: string;
  until?: number;
}
