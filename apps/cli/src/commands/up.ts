import type { Command } from 'commander';
import { declare } from '../terminal/declare.ts';

export function addUp(program: Command): void {
  declare(program, 'up', 'run a hunter, a gatherer and a private Redis; needs no config', [
    'up',
    'up --dry-run',
  ]).action(async (_, command) =>
    (await import('../daemons/run.ts')).runRoles({ hunter: true, gatherer: true }, command),
  );
}
