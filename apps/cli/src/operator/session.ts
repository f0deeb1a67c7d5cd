import { readFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { canonicalAddress } from '@bad-ips/core/net/address';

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
