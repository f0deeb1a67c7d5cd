import type { Role } from '@bad-ips/core/config/state-dir';
import { runDaemon } from '@bad-ips/core/platform/daemon';
import { startGroup } from '@bad-ips/core/platform/service';
import type { Token } from '@bad-ips/core/protocol/token';
import type { Command } from 'commander';
import { adoptOnGatherer, adoptOnHunter } from '../operator/adopt.ts';
import { gathererHasRun } from '../roles.ts';
import { configOf, isDryRun } from '../terminal/options.ts';
import { checkConfig } from './check.ts';

export function runRoles(roles: { hunter?: true; gatherer?: true }, command: Command): Promise<void> {
  const dryRun = isDryRun(command);
  return runDaemon({
    load: async () => checkConfig(await configOf(command), Object.keys(roles) as Role[]),
    start: ({ config, log, restart }) =>
      startGroup(async (group) => {
        let token: Token | undefined;
        let onlyObserves = (): boolean => dryRun;
        if (roles.gatherer) {
          const { startGatherer } = await import('@bad-ips/gatherer/api/daemon');
          const { ownHunterToken } = await import('@bad-ips/gatherer/api/members');
          const { hunterConditions } = await import('@bad-ips/gatherer/api/status');
          await adoptOnGatherer(config, log);
          const { gatherer } = group.add(await startGatherer({ config, log }));
          if (roles.hunter && !config.hunter.token) token = ownHunterToken(gatherer);
          // While it is the only hunter, a dry run can show the reviews too: there is no other host to hurt.
          if (token) onlyObserves = () => dryRun && hunterConditions(gatherer).length > 1;
        } else if (config.hunter.token && dryRun) {
          log.warn('this is a dry run: the fleet is told what this hunter sees, but does not act on it');
        } else if (!config.hunter.token && config.global.redis_url) {
          log.warn('redis_url is set but token is not, so this hunter works alone; get one from `bad_ips enroll`');
        }
        if (roles.hunter) {
          const { startHunter } = await import('@bad-ips/hunter/api/daemon');
          const inOwnFleet = Boolean(token ?? config.hunter.token) && gathererHasRun(config);
          await adoptOnHunter(config, log, inOwnFleet);
          group.add(await startHunter({ config, log, dryRun, onlyObserves, token, restart }));
        }
        return {};
      }),
  });
}
