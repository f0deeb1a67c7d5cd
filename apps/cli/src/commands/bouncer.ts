import { Argument, type Command } from 'commander';
import { declare } from '../terminal/declare.ts';
import { formatOption } from '../terminal/options.ts';

export function addBouncer(program: Command): void {
  declare(program, 'bouncer', "manage the keys of CrowdSec's bouncers and of routers", [
    'bouncer add edge > edge.key',
    'bouncer list',
    'bouncer remove edge',
  ])
    .addArgument(new Argument('<action>').choices(['add', 'list', 'remove']))
    .argument('[name]', 'the bouncer to add or remove')
    .addOption(formatOption())
    .action(async (action, name, options, command) =>
      (await import('../operator/bouncers.ts')).manageBouncers(action, name, options, command),
    );
}
