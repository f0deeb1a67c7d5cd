import type { Config } from '@bad-ips/core/config/schema';
import type { GathererStatus } from '@bad-ips/gatherer/api/status';
import type { HunterStatusReport } from '@bad-ips/hunter/api/state';

/** What the checks look at. A role's status is null if it has never run here, or if its folder cannot be read. */
export interface Host {
  config: Config;
  hunter: HunterStatusReport | null;
  gatherer: GathererStatus | null;
}

export interface Check {
  name: string;
  /** Says what it found, or throws. */
  run(host: Host): string | Promise<string>;
  /** For an error that is not a `Fault`. */
  cure: string;
}

/** A failed check that knows its own cure. */
export class Fault extends Error {
  readonly cure: string;

  constructor(message: string, cure: string) {
    super(message);
    this.cure = cure;
  }
}
