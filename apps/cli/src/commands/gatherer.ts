import type { Command } from 'commander';
import { declare } from '../terminal/declare.ts';

export function addGatherer(program: Command): void {
  declare(program, 'gatherer', 'review blocks and send them to every hunter', ['gatherer']).action(async (_, command) =>
    (await import('../daemons/run.ts')).runRoles({ gatherer: true }, command),
  );
}
