import type { Command } from 'commander';
import { declare } from '../terminal/declare.ts';
import { formatOption } from '../terminal/options.ts';

export function addRestore(program: Command): void {
  declare(program, 'restore <file>', 'put a backup in place; stop the gatherer first', [
    'restore /var/backups/bad_ips-monday.db',
  ])
    .addOption(formatOption())
    .action(async (file, options, command) =>
      (await import('../operator/fleet.ts')).restoreGatherer(file, options, command),
    );
}
