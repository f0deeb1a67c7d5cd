import { spawnSync } from 'node:child_process';
import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { configuredRedis } from '@bad-ips/core/config/configured-redis';
import { readRobotsTxts } from '@bad-ips/core/config/robots-txt';
import type { Config } from '@bad-ips/core/config/schema';
import { type Role, roleDir } from '@bad-ips/core/config/state-dir';
import { UserError } from '@bad-ips/core/text/user-error';
import { createDetection } from '@bad-ips/hunter/api/detection';
import { tokenOf } from '@bad-ips/hunter/api/token';
import { createRequestScorer } from '@bad-ips/scoring/networks/request';
import type { Command } from 'commander';
import { isGathererInstalled } from '../installed.ts';
import { isEnrolled } from '../roles.ts';
import { configOf, isDryRun } from '../terminal/options.ts';
import { notice } from '../terminal/print.ts';

const ROLES_OF: Record<string, Role[]> = {
  up: ['hunter', 'gatherer'],
  hunter: ['hunter'],
  gatherer: ['gatherer'],
  worker: ['worker'],
};

/** Checks what the schema alone cannot. A start, a reload, `doctor` and `--test-config` all ask here. */
export async function checkConfig(config: Config, roles: readonly Role[]): Promise<Config> {
  createDetection(config);
  createRequestScorer(config.robots, readRobotsTxts(config));
  configuredRedis(config);
  if (config.alert.size > 0) (await import('@bad-ips/core/alerts/check')).checkAlerts(config);
  if (roles.includes('hunter')) tokenOf(config);
  if (roles.includes('gatherer') && isGathererInstalled())
    (await import('@bad-ips/gatherer/api/config')).checkGathererConfig(config);
  if (roles.includes('worker')) (await import('@bad-ips/gatherer/api/worker')).workerToken(config);
  return config;
}

function checkStateDir(config: Config, role: Role): void {
  let folder = roleDir(config, role);
  while (!existsSync(folder)) folder = dirname(folder);
  if (!statSync(folder).isDirectory()) throw new UserError(`state_dir: ${folder} is not a folder`);
  // Another user may test a config that root will run.
  if (process.getuid?.() === 0) accessSync(folder, constants.W_OK);
}

/** What a start would find missing on this host. */
async function checkHost(config: Config, roles: readonly Role[], named: boolean, dryRun: boolean): Promise<void> {
  for (const role of roles) if (role !== 'worker' && (named || role === 'hunter')) checkStateDir(config, role);
  const { firewall } = config.hunter;
  if (roles.includes('hunter') && firewall !== 'auto' && !dryRun && process.getuid?.() === 0) {
    const { problem } = await (await import('@bad-ips/hunter/api/firewall')).probeFirewall(config);
    if (problem) throw new UserError(`firewall = ${firewall}: ${problem}`);
  }
  if (
    named &&
    roles.includes('gatherer') &&
    !config.global.redis_url &&
    spawnSync('redis-server', ['--version']).error
  ) {
    throw new UserError('redis-server is not installed; install it (apt-get install redis-server), or set redis_url');
  }
}

/** Without a daemon's name, it checks for each that this config could run. */
export async function testConfig(commandName: string | undefined, command: Command): Promise<void> {
  const config = await configOf(command);
  const named = ROLES_OF[commandName ?? ''];
  const roles = named ?? ['hunter', 'gatherer', ...(isEnrolled(config, 'worker') ? ['worker' as const] : [])];
  await checkConfig(config, roles);
  await checkHost(config, roles, named !== undefined, isDryRun(command));
  const { files } = config;
  notice(
    files.length > 0 ? `The config is valid: ${files.join(', ')}` : 'There is no config file; the defaults apply.',
  );
}
