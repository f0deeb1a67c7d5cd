import type { Command } from 'commander';
import { declare } from '../terminal/declare.ts';
import { formatOption, localOption } from '../terminal/options.ts';

export function addList(program: Command): void {
  declare(program, 'list', 'show what is blocked, and why', ['list', 'list --allowed', 'list --format json'])
    .option('--allowed', 'show the allow list instead')
    .addOption(localOption())
    .addOption(formatOption())
    .action(async (options, command) => (await import('../operator/list.ts')).showList(options, command));
}
