import { accessSync, constants, existsSync, statSync } from 'node:fs';
import type { Config } from '@bad-ips/core/config/schema';
import { roleDir } from '@bad-ips/core/config/state-dir';
import { describeError, UserError } from '@bad-ips/core/process/user-error';
import { probeFirewall } from '@bad-ips/hunter/firewall/open';
import { discoverSources, expand } from '@bad-ips/hunter/sources/discover';
import type { Command } from 'commander';
import type { Format } from '../commands/declare.ts';
import { checkedConfig } from '../daemons/check.ts';
import { hasRole } from '../operator/session.ts';
import { printJson, printTable } from '../terminal/print.ts';

async function checkSources({ hunter }: Config): Promise<string> {
  const named = hunter.file_sources.length + hunter.journal_units.length > 0;
  const { files, journal } = named
    ? { files: expand(hunter.file_sources), journal: hunter.journal_units.length > 0 }
    : await discoverSources();
  for (const file of files) accessSync(file, constants.R_OK);
  if (files.length === 0 && !journal) throw new UserError('no log was found');
  return [...(journal ? ['the journal'] : []), ...files].join(', ');
}

async function checkPermissions(config: Config): Promise<string> {
  const folders = (['hunter', 'gatherer', 'worker'] as const).map((role) => roleDir(config, role)).filter(existsSync);
  for (const folder of folders) {
    accessSync(folder, constants.R_OK | constants.W_OK);
    if (statSync(folder).mode & 0o077) throw new UserError(`${folder} is open to other users`);
  }
  return folders.join(', ') || 'no state yet';
}

async function checkFirewall(config: Config): Promise<string> {
  const { backEnd, problem } = await probeFirewall(config);
  if (problem) throw new UserError(problem);
  return backEnd;
}

async function checkMail(config: Config): Promise<string> {
  if (!hasRole(config, 'gatherer')) return 'not checked: no gatherer has run here';
  return (await import('@bad-ips/gatherer/reports/mail')).checkMail(config);
}

const CHECKS = [
  { name: 'sources', run: checkSources, cure: 'Name readable logs in file_sources or journal_units.' },
  { name: 'permissions', run: checkPermissions, cure: 'Run as root, and give the folder mode 700.' },
  { name: 'firewall', run: checkFirewall, cure: 'Install nftables, and run as root.' },
  { name: 'mail', run: checkMail, cure: 'Check the mail server and its password in the config.' },
];

export async function doctor({ format }: { format: Format }, command: Command): Promise<void> {
  const config = await checkedConfig(command);
  const results = await Promise.all(
    CHECKS.map(({ name, run, cure }) =>
      run(config).then(
        (detail) => ({ name, ok: true, detail, cure: null }),
        (error) => ({ name, ok: false, detail: describeError(error), cure }),
      ),
    ),
  );
  if (format === 'json') printJson(results);
  else
    printTable(
      results.map(({ name, ok, detail, cure }) => [ok ? 'ok' : 'FAIL', name, cure ? `${detail}. ${cure}` : detail]),
    );
  if (results.some(({ ok }) => !ok)) process.exitCode = 1;
}
