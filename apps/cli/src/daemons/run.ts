import { setFlagsFromString } from 'node:v8';
import type { Token } from '@bad-ips/core/messages/token';
import { runDaemon } from '@bad-ips/core/process/daemon';
import { startGroup } from '@bad-ips/core/process/service';
import type { Command } from 'commander';
import { isDryRun } from '../commands/declare.ts';
import { checkedConfig } from './check.ts';

export function runRoles(roles: { hunter?: true; gatherer?: true }, command: Command): Promise<void> {
  const dryRun = isDryRun(command);
  // A hunter runs on every host and mostly idles, so it trades some collector time for a smaller heap.
  if (!roles.gatherer) setFlagsFromString('--semi-space-growth-factor=1 --heap-growing-percent=30');
  return runDaemon({
    load: () => checkedConfig(command, roles.hunter === true),
    start: ({ config, log, restart }) =>
      startGroup(async (group) => {
        let token: Token | undefined;
        if (roles.gatherer) {
          const { startGatherer } = await import('@bad-ips/gatherer/daemon');
          const { ownHunterToken } = await import('@bad-ips/gatherer/fleet/enroll');
          const { gatherer } = group.add(await startGatherer({ config, log }));
          if (roles.hunter && !config.hunter.token) token = ownHunterToken(gatherer);
        } else if (config.hunter.token && dryRun) {
          log.warn('a dry run leaves this firewall alone, but still reports to the fleet');
        } else if (!config.hunter.token && config.global.redis_url) {
          log.warn('redis_url is set but token is not, so this hunter works alone; get one from `bad_ips enroll`');
        }
        if (roles.hunter) {
          const { startHunter } = await import('@bad-ips/hunter/daemon');
          group.add(await startHunter({ config, log, dryRun, token, restart }));
        }
        return {};
      }),
  });
}
