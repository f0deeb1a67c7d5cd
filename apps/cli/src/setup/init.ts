import { chmodSync, existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import type { Field } from '@bad-ips/core/config/fields';
import { DEFAULT_CONFIG_FILE, parseConfig } from '@bad-ips/core/config/load';
import { SECTIONS } from '@bad-ips/core/config/schema';
import { parseToken } from '@bad-ips/core/messages/token';
import { describeError, UserError } from '@bad-ips/core/process/user-error';
import { discoverSources } from '@bad-ips/hunter/sources/discover';
import type { Command } from 'commander';
import { isDryRun } from '../commands/declare.ts';
import { notice, print } from '../terminal/print.ts';

async function readToken(): Promise<string> {
  if (process.stdin.isTTY) notice('Paste the token from `bad_ips enroll`:');
  for await (const line of createInterface({ input: process.stdin })) {
    if (!line.trim()) continue;
    parseToken(line.trim(), 'hunter');
    return line.trim();
  }
  throw new UserError('no token on standard input; make one with `bad_ips enroll NAME` on the control host');
}

function commented<Key extends string>(section: Record<Key, Field<unknown>>, keys: NoInfer<Key>[]): string[] {
  return keys.flatMap((key) => [`# ${section[key].help}`, `# ${key} = ${section[key].fallback}`.trimEnd(), '']);
}

async function configText(tokenFile: string | undefined, fleet: string | undefined): Promise<string> {
  const { files, journal } = await discoverSources();
  const found = [...(journal ? ['the journal'] : []), ...files];
  return [
    '[global]',
    ...commented(SECTIONS.global, ['never_block_cidrs', 'trusted_proxies', 'offline']),
    '[hunter]',
    ...(tokenFile ? [`token_file = ${tokenFile}`, ''] : []),
    `# Found on this host: ${found.join(', ') || 'no logs'}`,
    ...commented(SECTIONS.hunter, ['file_sources', 'firewall', 'max_failures', 'find_time', 'block_time']),
    ...(fleet ? ['[gatherer]', `redis_listen = ${fleet}`, ''] : []),
  ].join('\n');
}

export async function init(options: { join?: true; fleet?: string; force?: true }, command: Command): Promise<void> {
  const file = resolve(command.optsWithGlobals<{ config?: string }>().config ?? DEFAULT_CONFIG_FILE);
  const tokenFile = options.join && join(dirname(file), 'hunter.token');
  if (options.fleet) parseConfig(`[gatherer]\nredis_listen = ${options.fleet}`);
  const text = await configText(tokenFile, options.fleet);
  if (isDryRun(command)) return print(text);
  const taken = [file, tokenFile].find((each) => each && existsSync(each));
  if (taken && !options.force) throw new UserError(`${taken} exists; edit it, or replace it with --force`);
  const token = tokenFile && (await readToken());
  try {
    // The gatherer runs as its own user, and must be able to read the config.
    if (mkdirSync(dirname(file), { recursive: true })) chmodSync(dirname(file), 0o755);
    if (tokenFile) {
      rmSync(tokenFile, { force: true });
      writeFileSync(tokenFile, `${token}\n`, { mode: 0o600 });
    }
    const isNew = !existsSync(file);
    writeFileSync(file, text);
    if (isNew) chmodSync(file, 0o644);
  } catch (error) {
    throw new UserError(`cannot write the config: ${describeError(error)}. Run as root, or name a file with --config.`);
  }
  notice(`Wrote ${file}. Next: bad_ips ${options.join ? 'hunter' : 'up'}`);
}
