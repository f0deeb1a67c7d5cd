import { type Command, Option } from 'commander';
import { declare } from '../terminal/declare.ts';
import { formatOption, limitOption, localOption } from '../terminal/options.ts';

export function addList(program: Command): void {
  const ofBlocks = (flags: string, description: string) => new Option(flags, description).conflicts('allowed');
  declare(program, 'list [target]', 'show what is blocked, and why', [
    'list',
    'list 198.51.100.0/24',
    'list --service ssh --hunter mail --limit 20',
    'list --allowed --search office',
    'list --format json',
  ])
    .option('--allowed', 'show the allow list instead')
    .addOption(ofBlocks('--service <name>', 'only the blocks for this service'))
    .addOption(ofBlocks('--hunter <name>', 'only what this hunter blocked by itself'))
    .addOption(ofBlocks('--origin <origin>', 'only these blocks').choices(['local', 'review', 'operator', 'network']))
    .addOption(ofBlocks('--scope <scope>', 'only blocks of all ports, or of one service').choices(['all', 'service']))
    .addOption(ofBlocks('--flagged', 'only the blocks with a warning flag'))
    .option('--search <text>', 'only those whose reason holds this text')
    .addOption(limitOption())
    .addOption(localOption())
    .addOption(formatOption())
    .action(async (target, options, command) =>
      (await import('../operator/list.ts')).showList({ ...options, target }, command),
    );
}
