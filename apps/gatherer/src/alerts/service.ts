import type { Service } from '@bad-ips/core/platform/service';
import { hostFaults, silentFault } from '@bad-ips/scoring/alerts/faults';
import type { WithFeed } from '../feed/feed.ts';
import { hunterConditions } from '../members/conditions.ts';
import type { State } from '../store/state.ts';

export async function startAlerts(
  parts: Pick<State, 'alerts' | 'config' | 'log' | 'members' | 'now'> & WithFeed,
): Promise<Service> {
  const { startAlerting } = await import('@bad-ips/core/alerts/service');
  return startAlerting(parts, () =>
    hunterConditions(parts).flatMap(({ name, silent, lastSeen, faults }) => [
      // One that has never reported is still being set up.
      ...(silent && lastSeen !== null ? [silentFault(name, lastSeen, parts.now())] : []),
      ...hostFaults(name, faults, parts.now()),
    ]),
  );
}
