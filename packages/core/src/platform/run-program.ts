import { spawn } from 'node:child_process';
import { formatDuration } from '../text/duration.ts';
import { printable } from '../text/printable.ts';

interface Run {
  input: string;
  timeout: number;
  env?: NodeJS.ProcessEnv;
  signal?: AbortSignal;
}

/** Gives a program its input, with no shell. Throws unless it ends well and in time. */
export function runProgram(
  program: string,
  args: readonly string[],
  { input, timeout, env, signal }: Run,
): Promise<void> {
  // In a group of its own, since what hangs may be a child of it, as with Postfix's sendmail.
  const child = spawn(program, args, { detached: true, stdio: ['pipe', 'ignore', 'pipe'], env, signal });
  let said = '';
  child.stderr.on('data', (chunk) => {
    said = (said + chunk).slice(0, 300);
  });
  child.stdin.on('error', () => {}).end(input);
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
