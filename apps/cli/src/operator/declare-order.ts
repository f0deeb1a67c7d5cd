import type { Command } from 'commander';
import { declare } from '../terminal/declare.ts';
import { formatOption, localOption } from '../terminal/options.ts';

/** What `block`, `unblock` and `allow` have in common. */
export function declareOrder(
  program: Command,
  name: 'block' | 'unblock' | 'allow',
  description: string,
  examples: string[],
): Command {
  return declare(program, `${name} <target...>`, description, examples)
    .option('--reason <text>', 'why, for the list and the audit trail')
    .addOption(localOption())
    .addOption(formatOption())
    .action(async (targets, options, command) =>
      (await import('./orders.ts')).giveOrders(options.remove ? 'disallow' : name, targets, options, command),
    );
}
