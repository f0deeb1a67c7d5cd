import { roleDir } from '@bad-ips/core/config/state-dir';
import { isLocked } from '@bad-ips/core/platform/lock';
import { createLog } from '@bad-ips/core/platform/log';
import { formatToken } from '@bad-ips/core/protocol/token';
import { formatLasting } from '@bad-ips/core/text/duration';
import { UserError } from '@bad-ips/core/text/user-error';
import { backUp, checkName, enroll, restore, revoke } from '@bad-ips/gatherer/api/members';
import { setPaused } from '@bad-ips/gatherer/api/orders';
import { createGatherer, type GathererOptions, openGatherer } from '@bad-ips/gatherer/api/state';
import type { Command } from 'commander';
import { hasRole, isOnlyHunter } from '../roles.ts';
import { configOf, isDryRun } from '../terminal/options.ts';
import { type Format, notice, printOutcome } from '../terminal/print.ts';
import { actorName } from './session.ts';

interface Flags {
  format: Format;
}

async function optionsOf(command: Command): Promise<GathererOptions> {
  if (isDryRun(command)) throw new UserError(`${command.name()} has no dry run; nothing was changed`);
  const config = await configOf(command);
  return { config, log: await createLog(config) };
}

export async function enrollMember(
  name: string,
  { worker, format }: Flags & { worker?: boolean },
  command: Command,
): Promise<void> {
  const options = await optionsOf(command);
  // A second gatherer, made by a slip, would capture this host's `block` and `unblock`.
  if (isOnlyHunter(options.config)) {
    throw new UserError("this host is a hunter; run enroll on the gatherer's host");
  }
  checkName(name);
  const gatherer = createGatherer(options);
  const { token, notices } = await enroll(gatherer, name, { role: worker ? 'worker' : 'hunter', actor: actorName() });
  gatherer.close();
  for (const line of notices) notice(line);
  const text = formatToken(token);
  printOutcome(format, text, { name, token: text });
}

export async function revokeMember(name: string, { format }: Flags, command: Command): Promise<void> {
  const options = await optionsOf(command);
  if (!hasRole(options.config, 'gatherer')) {
    throw new UserError("no hunter or worker is enrolled here; run revoke on the gatherer's host");
  }
  const { withdrawn, notices } = await revoke(openGatherer(options), name, actorName());
  for (const line of notices) notice(line);
  printOutcome(format, `Revoked ${name}. Fleet blocks withdrawn with it: ${withdrawn.length}.`, { name, withdrawn });
}

export async function pauseFleet(
  paused: boolean,
  flags: Flags & { for?: number; reason?: string },
  command: Command,
): Promise<void> {
  const options = await optionsOf(command);
  const until = setPaused(openGatherer(options), paused, {
    actor: actorName(),
    reason: flags.reason,
    duration: flags.for,
  });
  const span = until ? `${formatLasting(until - Date.now())}, or ` : '';
  const sentence = paused
    ? `Paused: hunters enforce no block ${span}until \`bad_ips resume\`.`
    : 'Resumed: hunters enforce their blocks again.';
  printOutcome(flags.format, sentence, { paused, until: until ? new Date(until).toISOString() : null });
  if (!isLocked(roleDir(options.config, 'gatherer')))
    notice('The gatherer is not running. This takes effect when it starts.');
}

export async function backUpGatherer(file: string, { format }: Flags, command: Command): Promise<void> {
  backUp(openGatherer(await optionsOf(command)), file);
  printOutcome(format, `Saved ${file}. It holds the fleet's keys, so keep it private.`, { file });
}

export async function restoreGatherer(file: string, { format }: Flags, command: Command): Promise<void> {
  const kept = restore((await optionsOf(command)).config, file);
  printOutcome(format, `Restored ${file}.${kept ? ` The database that it replaces is kept as ${kept}.` : ''}`, {
    file,
    kept: kept || null,
  });
}
