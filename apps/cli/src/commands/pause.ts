import type { Command } from 'commander';
import { declare } from '../terminal/declare.ts';

export function addPause(program: Command): void {
  declare(program, 'pause', 'lift every block on every hunter, until resume', ['pause']).action(async (_, command) =>
    (await import('../operator/fleet.ts')).pauseFleet(true, command),
  );
}
