import { spawnSync } from 'node:child_process';
import { MOST_BLOCK_TIMES } from '@bad-ips/core/config/fields';
import { MINUTE } from '@bad-ips/core/text/duration';
import { UserError } from '@bad-ips/core/text/user-error';
import { READER_SCRIPT } from './reader-script.ts';

/** An enabled jail. Times are in seconds, and a negative ban has no end. */
export interface Jail {
  name: string;
  /** Its options include what the jail replaces in it. */
  filter: { name: string; path: string; options: Record<string, string> } | null;
  /** The jail's own patterns, without those that its filter has too. */
  failregex: string[];
  ignoreregex: string[];
  logs: { path: string; exists: boolean }[];
  /** Null for a jail that reads files. */
  journalMatch: string | null;
  maxRetry: number;
  findTime: number;
  banTime: number;
  /** The second ban, the third and so on. Empty without `bantime.increment`. */
  repeatTimes: number[];
  isRandom: boolean;
  ignoreIp: string[];
  ignoreCommand: string;
  /** `dest` and `sender` are those of a mail action, and otherwise empty. */
  actions: { name: string; ports: string[]; dest: string; sender: string }[];
}

export interface Fail2ban {
  jails: Jail[];
  /** The jails that fail2ban itself cannot load. */
  broken: { name: string; problem: string }[];
  /** `until` is in seconds since 1970, and null for a ban without end. */
  bans: { address: string; jail: string; until: number | null }[];
}

/** fail2ban's server need not run. */
export function readFail2ban(folder: string): Fail2ban {
  const args = ['-I', '-c', READER_SCRIPT, folder, `${MOST_BLOCK_TIMES}`];
  const limits = { maxBuffer: 2 ** 28, timeout: MINUTE };
  const { error, status, stdout, stderr } = spawnSync('fail2ban-python', args, { encoding: 'utf8', ...limits });
  if (status === 0) return JSON.parse(stdout);
  throw new UserError(`cannot read fail2ban's set-up: ${error?.message ?? stderr.trim().split('\n').at(-1)}`);
}
