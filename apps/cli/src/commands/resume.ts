import type { Command } from 'commander';
import { declare } from '../terminal/declare.ts';

export function addResume(program: Command): void {
  declare(program, 'resume', 'restore the blocks after a pause', ['resume']).action(async (_, command) =>
    (await import('../operator/fleet.ts')).pauseFleet(false, command),
  );
}
