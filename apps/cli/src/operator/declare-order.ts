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
  return declare(program, `${name} [target...]`, description, examples)
    .option('--file <file>', 'read the targets from a file, one on each line; - is standard input')
    .option('--reason <text>', 'why, for the list and the audit trail')
    .addOption(localOption())
    .addOption(formatOption())
    .action(async (targets, options, command) => {
      const action = options.remove ? 'disallow' : name;
      const file = options.file ?? (targets[0] === '-' ? targets.shift() : undefined);
      if (file === undefined) {
        if (targets.length === 0) command.error("error: missing required argument 'target'");
        return (await import('./orders.ts')).giveOrders(action, targets, options, command);
      }
      if (targets.length > 0) command.error('error: give targets or a file, not both');
      return (await import('./bulk.ts')).giveOrdersFromFile(action, file, options, command);
    });
}
