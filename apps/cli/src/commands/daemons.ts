import type { Command } from 'commander';
import { declare } from './declare.ts';

export function addDaemonCommands(program: Command): void {
  const run = (roles: { hunter?: true; gatherer?: true }) => async (_: unknown, command: Command) =>
    (await import('../daemons/run.ts')).runRoles(roles, command);

  declare(program, 'up', 'run a hunter, a gatherer and a private Redis; needs no config', [
    'up',
    'up --dry-run',
  ]).action(run({ hunter: true, gatherer: true }));
  declare(program, 'hunter', "follow this host's logs, block attackers, and report to the gatherer", [
    'hunter',
    'hunter --config ./badips.conf --dry-run',
  ]).action(run({ hunter: true }));
  declare(program, 'gatherer', 'review blocks and send them to every hunter', ['gatherer']).action(
    run({ gatherer: true }),
  );

  program
    .command('test-config [command]', { hidden: true })
    .action(async (name, _, command) => (await import('../daemons/check.ts')).testConfig(name, command));
}
