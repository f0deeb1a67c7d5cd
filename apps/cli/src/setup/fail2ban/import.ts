import { UserError } from '@bad-ips/core/text/user-error';
import type { Command } from 'commander';
import { giveOrders } from '../../operator/orders.ts';
import { notice, print } from '../../terminal/print.ts';
import { readFail2ban } from './read.ts';
import { translate } from './translate.ts';

export async function importFail2ban(options: { from: string; bans?: true }, command: Command): Promise<void> {
  const { settings, bans } = readFail2ban(options.from);
  const live = bans.filter(({ until }) => until === null || until * 1000 > Date.now());
  if (!options.bans) {
    const { config, lost } = translate(settings);
    print(config);
    for (const each of lost) notice(`Not carried over: ${each}`);
    return notice(`Live bans: ${live.length}. To block them on this host, run this again with --bans.`);
  }
  for (const { address, jail, until } of live) {
    const span = until === null ? undefined : Math.max(1000, Math.round(until * 1000 - Date.now()));
    const flags = { format: 'text', local: true, for: span, reason: `fail2ban jail ${jail}` } as const;
    await giveOrders('block', [address], flags, command).catch((error) => {
      if (!(error instanceof UserError)) throw error;
      notice(`Not carried over: ${error.message}`);
    });
  }
}
