import type { Command } from 'commander';
import { declare } from '../terminal/declare.ts';
import { configOf, formatOption, localOption } from '../terminal/options.ts';

export function addWhy(program: Command): void {
  declare(program, 'why <address>', 'show whether an address is blocked, by what, where, and how to lift it', [
    'why 203.0.113.7',
    'why 2001:db8::7 --format json',
  ])
    .addOption(localOption())
    .addOption(formatOption())
    .action(async (address, options, command) =>
      (await import('../operator/why.ts')).showWhy(await configOf(command), address, options),
    );
}
