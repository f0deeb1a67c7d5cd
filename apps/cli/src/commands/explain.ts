import type { Command } from 'commander';
import { declare } from '../terminal/declare.ts';
import { configOf, formatOption, serviceOption } from '../terminal/options.ts';

export function addExplain(program: Command): void {
  declare(program, 'explain <line-or-file>', 'show how a log line is read, or where it stops matching', [
    "explain 'Mar  3 10:00:00 mx sshd[7]: Invalid user a from 203.0.113.7'",
    'explain /var/log/mail.log',
  ])
    .addOption(serviceOption())
    .addOption(formatOption())
    .action(async (subject, options, command) => {
      const { explain } = await import('../scan/explain.ts');
      await explain(await configOf(command), subject, options);
    });
}
