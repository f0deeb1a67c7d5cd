// The options that several commands share, and how to read them.
import type { Config } from '@bad-ips/core/config/schema';
import { parseBlockTime } from '@bad-ips/core/text/duration';
import { type Command, InvalidArgumentError, Option } from 'commander';

export function formatOption(formats: readonly string[] = ['text', 'json']): Option {
  return new Option('--format <format>', 'how to print').choices(formats).default('text');
}

export function localOption(): Option {
  return new Option('--local', "on the gatherer's host: this host's hunter alone, not the fleet");
}

export function serviceOption(): Option {
  return new Option('--service <name>', 'the service of lines that do not say');
}

export function durationArgument(text: string): number {
  const value = parseBlockTime(text);
  if (!value) throw new InvalidArgumentError('Expected a duration such as 90, 10m, 4h or 8d, or forever.');
  return value;
}

export async function configOf(command: Command): Promise<Config> {
  const { loadConfig } = await import('@bad-ips/core/config/load');
  return loadConfig(command.optsWithGlobals<{ config?: string }>().config);
}

export function isDryRun(command: Command): boolean {
  return command.optsWithGlobals<{ dryRun?: boolean }>().dryRun ?? false;
}
