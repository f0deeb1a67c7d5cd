import type { Command } from 'commander';
import { declare } from '../terminal/declare.ts';
import { formatOption } from '../terminal/options.ts';

export function addResume(program: Command): void {
  declare(program, 'resume', 'restore the blocks after a pause', ['resume'])
    .option('--reason <text>', 'why, for the audit trail')
    .addOption(formatOption())
    .action(async (options, command) => (await import('../operator/fleet.ts')).pauseFleet(false, options, command));
}
