import type { Command } from 'commander';
import { declare } from '../terminal/declare.ts';
import { configOf, formatOption } from '../terminal/options.ts';

export function addDashboard(program: Command): void {
  declare(program, 'dashboard', 'print the link that signs in to the dashboard', ['dashboard'])
    .addOption(formatOption())
    .action(async ({ format }, command: Command) => {
      const { printSignIn } = await import('../reports/sign-in.ts');
      await printSignIn(await configOf(command), format);
    });
}
