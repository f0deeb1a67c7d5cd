import type { Command } from 'commander';
import { declare } from '../terminal/declare.ts';

export function addEnroll(program: Command): void {
  declare(program, 'enroll <name>', 'add a hunter, and print its token', [
    'enroll mail > mail.token',
    'enroll spare --worker',
  ])
    .option('--worker', 'add a review worker instead')
    .action(async (name, options, command) =>
      (await import('../operator/fleet.ts')).enrollMember(name, options, command),
    );
}
