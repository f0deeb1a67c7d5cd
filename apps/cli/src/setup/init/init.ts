import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, chownSync, copyFileSync, existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { DEFAULT_CONFIG_FILE, loadConfig, parseConfig } from '@bad-ips/core/config/load';
import { type MemberRole, parseToken } from '@bad-ips/core/protocol/token';
import { describeError, UserError } from '@bad-ips/core/text/user-error';
import type { Command } from 'commander';
import { isDryRun } from '../../terminal/options.ts';
import { notice, print } from '../../terminal/print.ts';
import { configText } from './template.ts';

interface InitOptions {
  join?: true;
  worker?: true;
  fleet?: string;
  force?: true;
}

const TOKEN_KEYS = { hunter: '[hunter]\ntoken_file', worker: '[ai_analysis]\nworker_token_file' };

async function readToken(role: MemberRole): Promise<string> {
  if (process.stdin.isTTY) notice('Paste the token from `bad_ips enroll`:');
  for await (const line of createInterface({ input: process.stdin })) {
    if (!line.trim()) continue;
    parseToken(line.trim(), role);
    return line.trim();
  }
  throw new UserError('no token on standard input; make one with `bad_ips enroll NAME` on the control host');
}

/** The gatherer and the worker run as a user of their own, so the config is readable whatever the umask. */
function writeConfig(file: string, text: string): void {
  if (mkdirSync(dirname(file), { recursive: true })) chmodSync(dirname(file), 0o755);
  const isNew = !existsSync(file);
  if (!isNew) {
    copyFileSync(file, `${file}.old`);
    notice(`Kept the old ${file} as ${file}.old.`);
  }
  writeFileSync(file, text);
  if (isNew) chmodSync(file, 0o644);
}

function writeToken(file: string, token: string, role: MemberRole): void {
  if (mkdirSync(dirname(file), { recursive: true })) chmodSync(dirname(file), 0o755);
  const fresh = `${file}.new`;
  rmSync(fresh, { force: true });
  writeFileSync(fresh, `${token}\n`, { mode: 0o600, flag: 'wx' });
  if (role === 'worker' && process.getuid?.() === 0) {
    const user = spawnSync('id', ['-u', 'bad_ips'], { encoding: 'utf8' });
    if (user.status === 0) chownSync(fresh, Number(user.stdout), 0);
  }
  renameSync(fresh, file);
}

/** Has a unit that runs take up the new config, or says how to start. */
function activate(file: string, role: MemberRole | 'gatherer', byHand: string): string {
  const unit = `bad_ips-${role}`;
  const systemctl = (verb: string): boolean => spawnSync('systemctl', [verb, unit]).status === 0;
  if (file !== DEFAULT_CONFIG_FILE || !existsSync('/run/systemd/system') || !systemctl('cat')) {
    return `Next: bad_ips ${byHand}`;
  }
  if (!systemctl('is-active')) return `Next: systemctl enable --now ${unit}`;
  execFileSync('systemctl', ['reload', unit], { stdio: 'inherit' });
  return `Reloaded ${unit}.`;
}

export async function init(options: InitOptions, command: Command): Promise<void> {
  const { fleet, force } = options;
  if (options.worker && !options.join) throw new UserError('--worker goes with --join');
  const main = resolve(command.optsWithGlobals<{ config?: string }>().config ?? DEFAULT_CONFIG_FILE);
  const role = options.worker ? 'worker' : 'hunter';
  const tokenFile = options.join && join(dirname(main), `${role}.token`);
  const fleetSetting = `[gatherer]\nredis_listen = ${fleet}\n`;
  if (fleet !== undefined && (/\s/.test(fleet) || !parseConfig(fleetSetting).gatherer.redis_listen)) {
    throw new UserError('--fleet takes HOST:PORT');
  }
  const settings = [...(tokenFile ? [`${TOKEN_KEYS[role]} = ${tokenFile}\n`] : []), ...(fleet ? [fleetSetting] : [])];

  // A config that is there keeps what the operator wrote; the fleet's settings go beside it.
  const adds = settings.length > 0 && existsSync(main);
  if (adds && settings.length > 1) throw new UserError(`${main} exists; give --fleet and --join one at a time`);
  const file = adds ? join(dirname(main), 'badips.d', `${tokenFile ? role : 'gatherer'}.conf`) : main;
  const text = adds ? settings.join('\n') : await configText(settings);
  if (isDryRun(command)) return print(text);
  const taken = [tokenFile, file].find((each) => each && existsSync(each));
  if (taken && !force) throw new UserError(`${taken} exists; edit it, or replace it with --force`);
  if (adds && fleet && !force && loadConfig(main).gatherer.redis_listen) {
    throw new UserError("redis_listen is set already, and the hunters' tokens hold it; change it with --force");
  }
  const token = tokenFile && (await readToken(role));
  try {
    if (tokenFile && token) writeToken(tokenFile, token, role);
    writeConfig(file, text);
  } catch (error) {
    throw new UserError(`cannot write the config: ${describeError(error)}. Run as root, or name a file with --config.`);
  }
  notice(`Wrote ${file}. ${activate(main, fleet ? 'gatherer' : role, tokenFile ? role : 'up')}`);
}
