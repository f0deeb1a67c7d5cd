import type { Command } from 'commander';
import { declare } from '../terminal/declare.ts';
import { formatOption, limitOption, sinceArgument } from '../terminal/options.ts';

export function addAudit(program: Command): void {
  declare(program, 'audit [target]', "show who gave which of the fleet's orders, the latest first", [
    'audit',
    'audit 203.0.113.7',
    'audit --action unblock --since 7d --format json',
  ])
    .option('--actor <name>', "only this user's orders")
    .option('--action <action>', 'only one kind, such as block, unblock, allow or pause')
    .option('--since <time>', 'only those of the last 4h or 7d, or since a date', sinceArgument)
    .addOption(limitOption())
    .addOption(formatOption())
    .action(async (target, options, command) =>
      (await import('../operator/audit.ts')).showAudit(target, options, command),
    );
}
