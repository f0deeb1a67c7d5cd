import { spawn } from 'node:child_process';
import { realpathSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { formatDuration } from '@bad-ips/core/text/duration';
import { printable } from '@bad-ips/core/text/printable';
import type { Envelope } from './smtp.ts';

const SET_ID = 0o6000;
/** The sendmails of Postfix and nullmailer leave the privileged step to these. */
const HELPERS = ['postdrop', 'nullmailer-queue'];

/** Whether it works by set-user-ID or set-group-ID. */
export function needsPrivileges(program: string): boolean {
  const helpers = HELPERS.map((name) => join(dirname(realpathSync(program)), name));
  return [program, ...helpers].some((file) => (statSync(file, { throwIfNoEntry: false })?.mode ?? 0) & SET_ID);
}

export function runSendmail(program: string, { from, to }: Envelope, message: Buffer, timeout: number): Promise<void> {
  // In a group of its own, since what hangs in Postfix's is a child of it.
  const child = spawn(program, ['-i', '-f', from, ...to], { detached: true, stdio: ['pipe', 'ignore', 'pipe'] });
  let said = '';
  child.stderr.on('data', (chunk) => {
    said = (said + chunk).slice(0, 300);
  });
  child.stdin.on('error', () => {}).end(message.toString().replaceAll('\r\n', '\n'));
  let deadline: NodeJS.Timeout;
  return new Promise<void>((resolve, reject) => {
    const fail = (what: string): void =>
      reject(new Error(`${program} ${what}${said && `: ${printable(said.trim())}`}`));
    deadline = setTimeout(() => {
      fail(`did not finish in ${formatDuration(timeout)}`);
      try {
        if (child.pid) process.kill(-child.pid, 'SIGKILL');
      } catch {
        // It has just ended, or has become another user.
      }
    }, timeout);
    child.on('error', reject);
    // A delivery in the background may keep the pipe open, so only a failure waits for its last words.
    child.on('exit', (code) => code === 0 && resolve());
    child.on('close', (code, signal) => fail(`ended with ${code ?? signal}`));
  }).finally(() => {
    clearTimeout(deadline);
    child.stderr.destroy();
  });
}
