import { existsSync } from 'node:fs';
import { FOR_EVER } from '@bad-ips/core/text/duration';
import { UserError } from '@bad-ips/core/text/user-error';
import type { Command } from 'commander';
import { giveOrders } from '../../operator/orders.ts';
import { configOf } from '../../terminal/options.ts';
import { notice, print } from '../../terminal/print.ts';
import { readFail2ban } from './read.ts';
import { translate } from './translate.ts';

async function allowedSoFar(command: Command): Promise<readonly string[]> {
  const file = command.optsWithGlobals<{ config?: string }>().config;
  // The output may be about to become that file.
  return file && !existsSync(file) ? [] : (await configOf(command)).global.never_block_cidrs;
}

export async function importFail2ban(options: { from: string; bans?: true }, command: Command): Promise<void> {
  const fail2ban = readFail2ban(options.from);
  const live = fail2ban.bans.filter(({ until }) => until === null || until * 1000 > Date.now());
  if (!options.bans) {
    const { config, unprotected, lost, changed } = translate(fail2ban, await allowedSoFar(command));
    if (fail2ban.jails.length === 0) notice('fail2ban has no enabled jail.');
    else if (unprotected.length === 0) notice('All that the jails protect stays protected.');
    for (const each of unprotected) notice(`NO LONGER PROTECTED: ${each}`);
    for (const each of lost) notice(`Not carried over: ${each}`);
    for (const each of changed) notice(`Note: ${each}`);
    print(config);
    return notice(`Live bans: ${live.length}. To block them on this host, run this again with --bans.`);
  }
  for (const { address, jail, until } of live) {
    const span = until === null ? FOR_EVER : Math.min(FOR_EVER, Math.max(1000, Math.round(until * 1000 - Date.now())));
    const flags = { format: 'text', local: true, for: span, reason: `fail2ban jail ${jail}` } as const;
    await giveOrders('block', [address], flags, command).catch((error) => {
      if (!(error instanceof UserError)) throw error;
      notice(`Not carried over: ${error.message}`);
    });
  }
}
