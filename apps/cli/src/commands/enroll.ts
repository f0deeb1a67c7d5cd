import type { Command } from 'commander';
import { declare } from '../terminal/declare.ts';
import { formatOption } from '../terminal/options.ts';

export function addEnroll(program: Command): void {
  declare(program, 'enroll <name>', 'add a hunter, and print its token', [
    'enroll mail > mail.token',
    'enroll spare --worker',
  ])
    .option('--worker', 'add a review worker instead')
    .addOption(formatOption())
    .action(async (name, options, command) =>
      (await import('../operator/fleet.ts')).enrollMember(name, options, command),
    );
}
