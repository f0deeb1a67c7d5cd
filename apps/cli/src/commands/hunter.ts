import type { Command } from 'commander';
import { declare } from '../terminal/declare.ts';

export function addHunter(program: Command): void {
  declare(program, 'hunter', "follow this host's logs, block attackers, and report to the gatherer", [
    'hunter',
    'hunter --config ./badips.conf --dry-run',
  ]).action(async (_, command) => (await import('../daemons/run.ts')).runRoles({ hunter: true }, command));
}
