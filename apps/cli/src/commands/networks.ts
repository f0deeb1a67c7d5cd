import type { Command } from 'commander';
import { declare } from '../terminal/declare.ts';
import { configOf, formatOption } from '../terminal/options.ts';

export function addNetworks(program: Command): void {
  declare(program, 'networks [target]', 'list prefixes and ASes by badness, with the reasons', [
    'networks',
    'networks AS64500',
    'networks 198.51.100.7 --format json',
  ])
    .option('--blocked', 'only those that are blocked')
    .option('--limit <count>', 'how many to show', '50')
    .addOption(formatOption())
    .action(async (target: string | undefined, options, command: Command) => {
      const { showNetworks } = await import('../operator/networks.ts');
      await showNetworks(await configOf(command), target, options);
    });
}
