import { Argument, type Command } from 'commander';
import { declare } from '../terminal/declare.ts';
import { durationArgument, formatOption, localOption } from '../terminal/options.ts';

export function addPolicy(program: Command): void {
  declare(program, 'policy', "show, try, apply or undo the fleet's shared rules", [
    'policy show',
    'policy try fleet.conf',
    'policy apply fleet.conf',
    'policy undo',
  ])
    .addArgument(new Argument('<action>').choices(['show', 'try', 'apply', 'undo']))
    .argument('[file]', 'the policy file, for try and apply')
    .option('--last <duration>', 'how much evidence try replays (default: 7d)', durationArgument)
    .addOption(localOption())
    .addOption(formatOption())
    .action(async (action, file, options, command) =>
      (await import('../policy/policy.ts')).runPolicy(action, file, options, command),
    );
}
