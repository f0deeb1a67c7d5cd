import type { Config } from '@bad-ips/core/config/schema';
import { stateDir } from '@bad-ips/core/config/state-dir';
import { createLog } from '@bad-ips/core/platform/log';
import { describeNotice, type ListedNotice } from '@bad-ips/core/protocol/notice';
import { formatDuration } from '@bad-ips/core/text/duration';
import type { GathererStatus, HunterCondition } from '@bad-ips/gatherer/api/status';
import type { HunterStatusReport } from '@bad-ips/hunter/api/state';
import type { Command } from 'commander';
import { hasRole } from '../roles.ts';
import { configOf } from '../terminal/options.ts';
import { type Format, notice, print, printJson, printTable } from '../terminal/print.ts';
import { describeDifferences } from './differences.ts';

export async function readHunterStatus(config: Config): Promise<HunterStatusReport | null> {
  if (!hasRole(config, 'hunter')) return null;
  const { openState, hunterStatus } = await import('@bad-ips/hunter/api/state');
  return hunterStatus(config, openState(config));
}

export async function readGathererStatus(config: Config): Promise<GathererStatus | null> {
  if (!hasRole(config, 'gatherer')) return null;
  const { openGatherer } = await import('@bad-ips/gatherer/api/state');
  const { gathererStatus } = await import('@bad-ips/gatherer/api/status');
  return gathererStatus(openGatherer({ config, log: await createLog(config) }));
}

function printRole(
  title: string,
  status: { running: boolean; paused: boolean; problems: string[]; notices: ListedNotice[] },
  rows: string[][],
): void {
  print(`${title}: ${status.running ? 'running' : 'not running'}${status.paused ? ', paused' : ''}`);
  const notices = status.notices.map((each) => ['notice', describeNotice(each)]);
  printTable(
    [...status.problems.map((problem) => ['PROBLEM', problem]), ...rows, ...notices].map((row) => ['', ...row]),
  );
}

function printHunter(status: HunterStatusReport): void {
  const { firewall, name } = status;
  const backEnd = firewall?.backEnd ?? 'none';
  printRole(name ? `Hunter ${name}` : 'Hunter', status, [
    ['firewall', backEnd === 'none' ? 'none: it only watches' : `${backEnd}, ${firewall?.entries} entries`],
    ...(firewall?.notes ?? []).map((note) => ['', note]),
    ['blocks', `${status.blocks}`],
    ['fleet', name ? `at feed message ${status.feedPosition}, ${status.outboxDepth} events waiting` : 'none'],
    ...status.sources.map(({ source, error, lines, recognised, cutOff }) => [
      'source',
      `${source}: ${error ?? `${lines} lines since start, ${recognised} recognised`}${cutOff ? `; a pattern was cut off ${cutOff} time(s), see the log` : ''}`,
    ]),
  ]);
}

function conditionOf({ silent, rateLimited, status, faults }: HunterCondition): string {
  if (silent) return 'silent';
  if (faults.length > 0) return faults.map(({ kind, detail }) => `${kind}: ${detail}`).join('; ');
  if (status?.dryRun) return 'dry run: it blocks nobody';
  return rateLimited ? 'past its rate limit' : 'ok';
}

function printGatherer(status: GathererStatus): void {
  printRole('Gatherer', status, [
    ['fleet blocks', `${status.blocks}, of which ${status.flagged} flagged; ${status.networks} networks`],
    ['queue', `${status.queueDepth} batches waiting, ${status.setAside} messages set aside`],
    ['differing', describeDifferences(status.hunters)],
    ...status.review.map(({ name, on, detail }) => [name, `${on ? 'on' : 'off'}: ${detail}`]),
  ]);
  if (status.hunters.length === 0) return;
  print('');
  printTable([
    ['HUNTER', 'LAST SEEN', 'FIREWALL', 'FEED LAG', 'OUTBOX', 'STATE'],
    ...status.hunters.map((hunter) => [
      hunter.name,
      hunter.lastSeen ? `${formatDuration(Date.now() - hunter.lastSeen)} ago` : 'never',
      hunter.status?.firewall ?? '-',
      hunter.lag,
      hunter.status?.outboxDepth ?? '-',
      conditionOf(hunter),
    ]),
  ]);
}

export async function showStatus({ format }: { format: Format }, command: Command): Promise<void> {
  const config = await configOf(command);
  const hunter = await readHunterStatus(config);
  const gatherer = await readGathererStatus(config);
  if (format === 'json') printJson({ hunter, gatherer });
  else {
    if (hunter) printHunter(hunter);
    if (hunter && gatherer) print('');
    if (gatherer) printGatherer(gatherer);
  }
  if (!hunter && !gatherer) notice(`Nothing has run with the state folder ${stateDir(config)}. Start with: bad_ips up`);
}
