import { stateDir } from '@bad-ips/core/config/state-dir';
import { createLog } from '@bad-ips/core/process/log';
import { UserError } from '@bad-ips/core/process/user-error';
import { removeFirewallRules } from '@bad-ips/hunter/firewall/open';
import type { Command } from 'commander';
import { configOf, isDryRun } from '../commands/declare.ts';
import { notice } from '../terminal/print.ts';

export async function uninstall(command: Command): Promise<void> {
  const config = await configOf(command);
  if (isDryRun(command)) return notice('Would remove our rules and sets from firewalld, nftables and ipset.');
  if (process.getuid?.() !== 0) throw new UserError('no right to change the firewall; run as root');
  const removed = await removeFirewallRules(await createLog(config));
  notice(removed.length > 0 ? `Removed our rules from ${removed.join(' and ')}.` : 'No rules were removed.');
  notice(`A hunter that still runs puts them back. The config and ${stateDir(config)} stay.`);
}
