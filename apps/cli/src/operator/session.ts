import { accessSync, constants, existsSync, readFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { canonicalAddress } from '@bad-ips/core/address/address';
import type { Config } from '@bad-ips/core/config/schema';
import { roleDir } from '@bad-ips/core/config/state-dir';

export function actorName(): string {
  try {
    return process.env.SUDO_USER ?? userInfo().username;
  } catch {
    return `uid ${process.getuid?.()}`;
  }
}

function readProcess(pid: number, file: string): string {
  try {
    return readFileSync(`/proc/${pid}/${file}`, 'utf8');
  } catch {
    return '';
  }
}

/** Where the operator's ssh connection comes from. sudo clears the variable, so the parent processes are asked too. */
export function operatorAddresses(): string[] {
  const addresses: string[] = [];
  for (let pid = process.pid; pid > 0; pid = Number(/^PPid:\s*(\d+)/m.exec(readProcess(pid, 'status'))?.[1])) {
    const client = /(?:^|\0)SSH_(?:CONNECTION|CLIENT)=([^ \0]+)/.exec(readProcess(pid, 'environ'))?.[1];
    const address = client && canonicalAddress(client);
    if (address) addresses.push(address);
  }
  return addresses;
}

/** Looks without loading the role's code, which the hunter's package lacks for the gatherer. */
export function hasRole(config: Config, role: 'hunter' | 'gatherer'): boolean {
  const folder = roleDir(config, role);
  // A folder that we may not read must give "permission denied", not "nothing here".
  if (existsSync(folder)) accessSync(folder, constants.R_OK | constants.W_OK);
  return existsSync(join(folder, `${role}.db`));
}

/** Commands speak for the fleet on the gatherer's host, and for this host elsewhere. */
export function speaksForFleet(config: Config, local = false): boolean {
  return !local && (hasRole(config, 'gatherer') || (!config.hunter.token && !hasRole(config, 'hunter')));
}
