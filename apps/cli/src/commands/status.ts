import type { Command } from 'commander';
import { declare } from '../terminal/declare.ts';
import { formatOption } from '../terminal/options.ts';

export function addStatus(program: Command): void {
  declare(program, 'status', 'show what runs, what it reads, and what is wrong', ['status', 'status --format json'])
    .addOption(formatOption())
    .action(async (options, command) => (await import('../operator/status.ts')).showStatus(options, command));
}
