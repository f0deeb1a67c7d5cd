import { Argument, type Command } from 'commander';
import { declare } from '../terminal/declare.ts';
import { formatOption } from '../terminal/options.ts';

export function addAlert(program: Command): void {
  declare(program, 'alert', 'send a test message to each [alert:NAME], or to one', ['alert test', 'alert test ops'])
    .addArgument(new Argument('<action>').choices(['test']))
    .argument('[name]', 'the NAME of one section')
    .addOption(formatOption())
    .action(async (_, name, options, command) =>
      (await import('../setup/test-alerts.ts')).testAlerts(name, options, command),
    );
}
