import type { Command } from 'commander';
import { declare } from '../terminal/declare.ts';
import { formatOption } from '../terminal/options.ts';

export function addBackup(program: Command): void {
  declare(program, 'backup <file>', "copy the gatherer's database and keys, while it runs", [
    'backup /var/backups/bad_ips-monday.db',
  ])
    .addOption(formatOption())
    .action(async (file, options, command) =>
      (await import('../operator/fleet.ts')).backUpGatherer(file, options, command),
    );
}
