// The options that several commands share, and how to read them.
import type { Config } from '@bad-ips/core/config/schema';
import { parseBlockTime, parseDuration } from '@bad-ips/core/text/duration';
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

/** A duration before now, or a date. Without a zone it is local time, as in a log. */
export function sinceArgument(text: string): number {
  const [, day, time = '00:00'] = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d.*))?$/.exec(text) ?? [];
  // Date.parse turns 30 February into a day in March.
  const isDay = day !== undefined && new Date(day).toJSON()?.startsWith(day);
  const since = isDay ? Date.parse(`${day}T${time}`) : Date.now() - (parseDuration(text) || Number.NaN);
  if (Number.isNaN(since))
    throw new InvalidArgumentError(
      'Expected a duration such as 4h or 7d, or a time such as 2025-03-01 or 2025-03-01T14:00.',
    );
  return since;
}

export function limitOption(): Option {
  return new Option(
    '--limit <count>',
    'show this many, or all (default: 50 as text on a terminal, else all)',
  ).argParser((text) => {
    if (text === 'all') return Number.MAX_SAFE_INTEGER;
    if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError('Expected a whole number of at least 1, or all.');
    return Number(text);
  });
}

/** A program that reads the output must not miss a row unasked. */
export function limitOf({ limit, format }: { limit?: number; format: string }): number {
  return limit ?? (format === 'text' && process.stdout.isTTY ? 50 : Number.MAX_SAFE_INTEGER);
}

export async function configOf(command: Command): Promise<Config> {
  const { loadConfig } = await import('@bad-ips/core/config/load');
  return loadConfig(command.optsWithGlobals<{ config?: string }>().config);
}

export function isDryRun(command: Command): boolean {
  return command.optsWithGlobals<{ dryRun?: boolean }>().dryRun ?? false;
}
