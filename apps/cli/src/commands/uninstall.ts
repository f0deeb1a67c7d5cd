import type { Command } from 'commander';
import { declare } from '../terminal/declare.ts';

export function addUninstall(program: Command): void {
  declare(program, 'uninstall', 'remove our firewall rules and sets; stop the hunter first', ['uninstall']).action(
    async (_, command) => (await import('../setup/uninstall.ts')).uninstall(command),
  );
}
