import type { Command } from 'commander';
import { declare } from '../terminal/declare.ts';
import { durationArgument, formatOption } from '../terminal/options.ts';

export function addPause(program: Command): void {
  declare(program, 'pause', 'lift every block on every hunter, for a time or until resume', [
    'pause',
    'pause --for 30m --reason "load test"',
  ])
    .option('--for <duration>', 'how long (default: until resume)', durationArgument)
    .option('--reason <text>', 'why, for the audit trail')
    .addOption(formatOption())
    .action(async (options, command) => (await import('../operator/fleet.ts')).pauseFleet(true, options, command));
}
