import type { Command } from 'commander';
import { declare } from '../terminal/declare.ts';

export function addRevoke(program: Command): void {
  declare(program, 'revoke <name>', 'shut a hunter or worker out, and withdraw the blocks that rested on it alone', [
    'revoke mail',
  ]).action(async (name, _, command) => (await import('../operator/fleet.ts')).revokeMember(name, command));
}
