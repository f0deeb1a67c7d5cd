import type { Command } from 'commander';
import { declare } from '../terminal/declare.ts';
import { formatOption } from '../terminal/options.ts';

export function addRevoke(program: Command): void {
  declare(program, 'revoke <name>', 'shut a hunter or worker out, and withdraw the blocks that rested on it alone', [
    'revoke mail',
  ])
    .addOption(formatOption())
    .action(async (name, options, command) =>
      (await import('../operator/fleet.ts')).revokeMember(name, options, command),
    );
}
