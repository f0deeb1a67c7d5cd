import type { Command } from 'commander';
import { configOf, declare, type Format, formatOption } from './declare.ts';

export function addNetworkCommands(program: Command): void {
  declare(program, 'networks [target]', 'List prefixes and ASes by badness, with the reasons', [
    'networks',
    'networks AS64500',
    'networks 198.51.100.7 --format json',
  ])
    .option('--blocked', 'only those that are blocked')
    .option('--limit <count>', 'how many to show', '50')
    .addOption(formatOption())
    .action(async (target: string | undefined, options: NetworkOptions, command: Command) => {
      const { showNetworks } = await import('../networks/show.ts');
      await showNetworks(await configOf(command), target, options);
    });
}

export interface NetworkOptions {
  blocked?: boolean;
  limit: string;
  format: Format;
}
