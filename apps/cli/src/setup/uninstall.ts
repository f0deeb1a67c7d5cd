import { parseConfig } from '@bad-ips/core/config/load';
import { roleDir, stateDir } from '@bad-ips/core/config/state-dir';
import { isLocked } from '@bad-ips/core/platform/lock';
import { createLog } from '@bad-ips/core/platform/log';
import { describeError, UserError } from '@bad-ips/core/text/user-error';
import { BACK_ENDS, removeFirewallRules } from '@bad-ips/hunter/api/firewall';
import type { Command } from 'commander';
import { configOf, isDryRun } from '../terminal/options.ts';
import { notice } from '../terminal/print.ts';

export async function uninstall(command: Command): Promise<void> {
  // A broken config must not leave a host with blocks that nothing can lift.
  const config = await configOf(command).catch((error) => {
    notice(`Going on without the config: ${describeError(error)}`);
    return parseConfig();
  });
  const backEnds = new Intl.ListFormat('en-GB').format(BACK_ENDS.map(({ name }) => name));
  if (isDryRun(command)) return notice(`Would remove our rules and sets from ${backEnds}.`);
  if (process.getuid?.() !== 0) throw new UserError('no right to change the firewall; run as root');
  const { removed, failures } = await removeFirewallRules(await createLog(config));
  notice(removed.length > 0 ? `Removed our rules from ${removed.join(' and ')}.` : 'No rules were removed.');
  if (isLocked(roleDir(config, 'hunter')))
    notice('A hunter still runs and puts them back. Stop it, and run this again.');
  notice(`The config and ${stateDir(config)} stay.`);
  if (failures.length > 0) throw new UserError(failures.join('; '));
}
