import type { Command } from 'commander';
import { declare } from '../terminal/declare.ts';

export function addRestore(program: Command): void {
  declare(program, 'restore <file>', 'put a backup in place; stop the gatherer first', [
    'restore /var/backups/bad_ips-monday.db',
  ]).action(async (file, _, command) => (await import('../operator/fleet.ts')).restoreGatherer(file, command));
}
