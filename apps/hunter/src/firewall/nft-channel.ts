import { type ChildProcessByStdio, spawn } from 'node:child_process';
import type { Readable, Writable } from 'node:stream';
import { MINUTE, SECOND } from '@bad-ips/core/text/duration';
import { toolEnvironment } from './tool.ts';

/** nft is silent when a command works. So each is followed by this line, which nft refuses and quotes once it is through. */
const MARK = ']\n';
const DEADLINE = SECOND;
/** nft keeps each line for its history. */
const MOST_BYTES_SENT = 1024 * 1024;
const PAUSE_AFTER_FAILED_START = MINUTE;

interface Shell {
  child: ChildProcessByStdio<Writable, null, Readable>;
  sent: number;
  hasAnswered: boolean;
}

/** One `nft --interactive` that stays open, since a new process takes ten times as long as the write itself. */
export class NftChannel {
  #shell: Shell | undefined;
  #failedAt = Number.NEGATIVE_INFINITY;
  #settle: ((written: boolean) => void) | undefined;

  /** Starts nft if it is not running, so that the next write need not. */
  open(): void {
    if (this.#shell || performance.now() - this.#failedAt < PAUSE_AFTER_FAILED_START) return;
    // nft would save its history in the home folder.
    const env = { ...toolEnvironment(), HOME: '/dev/null' };
    const child = spawn('nft', ['--interactive'], { env, stdio: ['pipe', 'ignore', 'pipe'] });
    const shell: Shell = { child, sent: 0, hasAnswered: false };
    this.#shell = shell;
    const ended = (): void => {
      if (this.#shell === shell) this.#drop();
    };
    child.on('error', ended).on('exit', ended);
    // Out of file descriptors, a child has no streams, and `error` follows.
    child.stdin?.on('error', ended);
    let heard = '';
    child.stderr?.setEncoding('utf8').on('data', (text) => {
      heard += text;
      if (this.#shell !== shell || !heard.includes(`\n${MARK}`)) return;
      shell.hasAnswered = true;
      const complaints = heard.match(/Error/g)?.length;
      heard = '';
      this.#settle?.(complaints === 1);
    });
  }

  /**
   * Runs the commands as one transaction, one call at a time. False means that they may or may not have been run: nft
   * refused them, died, hung, or was built without its shell.
   */
  async write(commands: readonly string[]): Promise<boolean> {
    this.open();
    const shell = this.#shell;
    if (!shell) return false;
    const text = `${commands.join('; ')}\n${MARK}`;
    const timer = setTimeout(() => this.#drop(), DEADLINE);
    const written = await new Promise<boolean>((resolve) => {
      this.#settle = resolve;
      shell.child.stdin?.write(text);
    });
    clearTimeout(timer);
    this.#settle = undefined;
    shell.sent += text.length;
    // After a refusal, what nft remembers of the kernel's tables may be out of date.
    if (!written || shell.sent > MOST_BYTES_SENT) this.close();
    return written;
  }

  close(): void {
    this.#shell?.child.kill('SIGKILL');
    this.#shell = undefined;
    this.#settle?.(false);
  }

  #drop(): void {
    if (this.#settle && !this.#shell?.hasAnswered) this.#failedAt = performance.now();
    this.close();
  }
}
