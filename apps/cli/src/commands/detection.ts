import type { Command } from 'commander';
import { configOf, declare, formatOption } from './declare.ts';

const SERVICE = ['--service <name>', 'the service of lines that do not say'] as const;

export function addDetectionCommands(program: Command): void {
  declare(program, 'scan <file...>', 'replay logs and show what would be blocked; changes nothing', [
    'scan /var/log/auth.log /var/log/auth.log.2.gz',
    'scan --format json /var/log/nginx/access.log',
    'scan --lines - < /var/log/mail.log',
  ])
    .option(...SERVICE)
    .option('--lines', 'print a JSON line for each finding instead')
    .addOption(formatOption())
    .action(async (files, _options, command) => {
      const { scan } = await import('../scan/scan.ts');
      await scan(files, command.optsWithGlobals());
    });

  declare(program, 'explain <line-or-file>', 'show how a log line is read, or where it stops matching', [
    "explain 'Mar  3 10:00:00 mail sshd[71]: Invalid user test from 203.0.113.7 port 4022'",
    'explain /var/log/mail.log',
  ])
    .option(...SERVICE)
    .addOption(formatOption())
    .action(async (subject, options, command) => {
      const { explain } = await import('../scan/explain.ts');
      await explain(await configOf(command), subject, options);
    });
}
