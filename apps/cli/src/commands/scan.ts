import type { Command } from 'commander';
import { declare } from '../terminal/declare.ts';
import { formatOption, serviceOption, sinceArgument } from '../terminal/options.ts';

export function addScan(program: Command): void {
  declare(program, 'scan <file...>', 'replay logs and show what would be blocked; changes nothing', [
    'scan /var/log/auth.log /var/log/auth.log.2.gz',
    'scan --since 7d /var/log',
    'scan --format json /var/log/nginx/access.log',
    'scan --lines - < /var/log/mail.log',
  ])
    .addOption(serviceOption())
    .option('--since <time>', 'only what was logged in the last 4h or 7d, or since a date', sinceArgument)
    .option('--lines', 'print a JSON line for each finding instead')
    .addOption(formatOption())
    .action(async (files, _options, command) => {
      const { scan } = await import('../scan/scan.ts');
      await scan(files, command.optsWithGlobals());
    });
}
