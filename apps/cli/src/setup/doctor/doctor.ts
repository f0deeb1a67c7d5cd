import { roleDir } from '@bad-ips/core/config/state-dir';
import { describeError } from '@bad-ips/core/text/user-error';
import type { Command } from 'commander';
import { checkConfig } from '../../daemons/check.ts';
import { isGathererInstalled } from '../../installed.ts';
import { readGathererStatus, readHunterStatus } from '../../operator/status.ts';
import { gathererHasRun } from '../../roles.ts';
import { configOf } from '../../terminal/options.ts';
import { type Format, printJson, printTable } from '../../terminal/print.ts';
import { type Check, Fault, type Host } from './check.ts';
import { clocks, daemons, keys, redis } from './fleet.ts';
import { lists, mail } from './gatherer.ts';
import { firewall, sources } from './hunter.ts';
import { nginx } from './nginx.ts';
import { permissions } from './permissions.ts';
import { proxiedLogs } from './proxied-logs.ts';
import { unfollowed } from './unfollowed.ts';

interface Result {
  name: string;
  ok: boolean;
  detail: string;
  cure: string | null;
}

function failure(name: string, error: unknown, cure: string): Result {
  return { name, ok: false, detail: describeError(error), cure: error instanceof Fault ? error.cure : cure };
}

async function resultOf({ name, run, cure }: Check, host: Host): Promise<Result> {
  try {
    return { name, ok: true, detail: await run(host), cure: null };
  } catch (error) {
    return failure(name, error, cure);
  }
}

async function examine(command: Command): Promise<Result[]> {
  const host: Host = { config: await configOf(command), hunter: null, gatherer: null };
  // The token has a check of its own.
  await checkConfig(host.config, ['gatherer']);
  const unreadable: Result[] = [];
  const note = (error: unknown): null => {
    unreadable.push(failure('state', error, 'Run as root. If the database is damaged, restore a backup.'));
    return null;
  };
  if (gathererHasRun(host.config) && !isGathererInstalled()) {
    const cure = `Install bad-ips-gatherer. Or, if this hunter is to work alone, move ${roleDir(host.config, 'gatherer')} away.`;
    note(new Fault("this host has a gatherer's data, but not its package", cure));
  }
  host.hunter = await readHunterStatus(host.config).catch(note);
  host.gatherer = await readGathererStatus(host.config).catch(note);
  const checks = [
    sources,
    unfollowed,
    proxiedLogs,
    permissions,
    firewall,
    nginx,
    redis,
    clocks,
    keys,
    lists,
    mail,
    daemons,
  ];
  return [...(await Promise.all(checks.map((check) => resultOf(check, host)))), ...unreadable];
}

export async function doctor({ format }: { format: Format }, command: Command): Promise<void> {
  const results = await examine(command).catch((error) => [
    failure('config', error, 'Mend the config; the page configuration.md lists every key.'),
  ]);
  if (format === 'json') printJson(results);
  else {
    const rows = ({ name, ok, detail, cure }: Result): string[][] => [
      [ok ? 'ok' : 'FAIL', name, detail],
      ...(cure ? [['', '', cure]] : []),
    ];
    printTable(results.flatMap(rows));
  }
  if (results.some(({ ok }) => !ok)) process.exitCode = 1;
}
