import { chmodSync, existsSync, mkdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { describeError, UserError } from '../text/user-error.ts';
import type { Config } from './schema.ts';

/** Each role has a folder of its own, so that each can run as its own user. */
export type Role = 'hunter' | 'gatherer' | 'worker';

const SYSTEM_STATE_DIR = '/var/lib/bad_ips';

export function stateDir({ global }: Config): string {
  if (global.state_dir) return global.state_dir;
  if (process.getuid?.() === 0 || existsSync(SYSTEM_STATE_DIR)) return SYSTEM_STATE_DIR;
  return join(process.env.XDG_STATE_HOME || join(homedir(), '.local/state'), 'bad_ips');
}

export function roleDir(config: Config, role: Role): string {
  return join(stateDir(config), role);
}

function make(folder: string, mode: number): string {
  try {
    // The umask would shut out a role that runs as another user.
    if (mkdirSync(folder, { recursive: true })) chmodSync(folder, mode);
  } catch (error) {
    throw new UserError(`cannot make the state folder: ${describeError(error)}. Run as root, or set state_dir.`);
  }
  return folder;
}

export function makeStateDir(config: Config): string {
  return make(stateDir(config), 0o711);
}

export function makeRoleDir(config: Config, role: Role): string {
  return make(join(makeStateDir(config), role), 0o700);
}
