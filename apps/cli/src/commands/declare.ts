import type { Config } from '@bad-ips/core/config/schema';
import { type Command, Option } from 'commander';

export type Format = 'text' | 'json';

export function formatOption(formats: readonly string[] = ['text', 'json']): Option {
  return new Option('--format <format>', 'how to print').choices(formats).default('text');
}

/** Adds a subcommand whose help ends with examples, each given without the leading `bad_ips`. */
export function declare(parent: Command, usage: string, description: string, examples: string[]): Command {
  return parent
    .command(usage)
    .description(description)
    .addHelpText('after', `\nExamples:\n${examples.map((example) => `  bad_ips ${example}`).join('\n')}`);
}

export async function configOf(command: Command): Promise<Config> {
  const { loadConfig } = await import('@bad-ips/core/config/load');
  return loadConfig(command.optsWithGlobals<{ config?: string }>().config);
}

export function isDryRun(command: Command): boolean {
  return command.optsWithGlobals<{ dryRun?: boolean }>().dryRun ?? false;
}
