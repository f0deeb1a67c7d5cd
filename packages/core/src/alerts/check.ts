import type { Config } from '../config/schema.ts';
import { UserError } from '../text/user-error.ts';
import { TARGETS } from './targets/registry.ts';

const MOST_DESTINATIONS = 32;

/** What the schema alone cannot check. */
export function checkAlerts({ alert }: Config): void {
  if (alert.size > MOST_DESTINATIONS)
    throw new UserError(`at most ${MOST_DESTINATIONS} [alert:NAME] sections are allowed`);
  for (const [name, settings] of alert) {
    const lacking = TARGETS[settings.type].lacks(settings);
    if (lacking) throw new UserError(`${settings.where}: [alert:${name}] needs ${lacking}`);
  }
}
