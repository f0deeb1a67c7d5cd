import type { Command } from 'commander';

export function addTestConfig(program: Command): void {
  program
    .command('test-config [command]', { hidden: true })
    .action(async (name, _, command) => (await import('../daemons/check.ts')).testConfig(name, command));
}
