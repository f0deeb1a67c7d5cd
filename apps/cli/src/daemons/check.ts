import type { Config } from '@bad-ips/core/config/schema';
import { configuredRedis } from '@bad-ips/core/redis/connect';
import { createDetection } from '@bad-ips/hunter/detectors/detection';
import { tokenOf } from '@bad-ips/hunter/fleet/token';
import type { Command } from 'commander';
import { configOf } from '../commands/declare.ts';
import { notice } from '../terminal/print.ts';

/** Reads the config, and checks what the schema alone cannot: patterns, rule names, the token, the certificate. */
export async function checkedConfig(command: Command, forHunter = true): Promise<Config> {
  const config = await configOf(command);
  createDetection(config);
  configuredRedis(config);
  if (forHunter) tokenOf(config);
  return config;
}

export async function testConfig(commandName: string | undefined, command: Command): Promise<void> {
  const { files } = await checkedConfig(command, commandName !== 'gatherer' && commandName !== 'worker');
  notice(
    files.length > 0 ? `The config is valid: ${files.join(', ')}` : 'There is no config file; the defaults apply.',
  );
}
