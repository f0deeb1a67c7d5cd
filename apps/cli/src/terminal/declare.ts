import type { Command } from 'commander';

/** Adds a subcommand whose help ends with examples, each given without the leading `bad_ips`. */
export function declare(parent: Command, usage: string, description: string, examples: string[]): Command {
  return parent
    .command(usage)
    .description(description)
    .addHelpText('after', `\nExamples:\n${examples.map((example) => `  bad_ips ${example}`).join('\n')}`);
}
