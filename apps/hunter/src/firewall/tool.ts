import { spawn } from 'node:child_process';
import { Readable } from 'node:stream';
import { errorCode } from '@bad-ips/core/text/user-error';

const DEADLINE = 60_000;
const CHUNK = 64 * 1024;

function* chunks(lines: Iterable<string>): Iterable<string> {
  let chunk = '';
  for (const line of lines) {
    chunk += `${line}\n`;
    if (chunk.length < CHUNK) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}

export function toolEnvironment(): NodeJS.ProcessEnv {
  return { PATH: `${process.env.PATH}:/usr/sbin:/sbin`, LC_ALL: 'C' };
}

/** Runs a firewall tool without a shell, and gives its output. */
export function runTool(command: string, args: readonly string[], input: Iterable<string> = []): Promise<string> {
  return new Promise((resolve, reject) => {
    const env = toolEnvironment();
    // The option `timeout` would keep the process alive to its end when the tool is missing.
    const child = spawn(command, args, { env, signal: AbortSignal.timeout(DEADLINE), killSignal: 'SIGKILL' });
    const output = { stdout: '', stderr: '' };
    for (const stream of ['stdout', 'stderr'] as const) {
      child[stream].setEncoding('utf8').on('data', (text) => {
        output[stream] += text;
      });
    }
    // A tool that quits early closes the pipe; its exit code tells why.
    Readable.from(chunks(input)).pipe(child.stdin.on('error', () => {}));
    child.on('error', (error) => {
      const why = errorCode(error) === 'ENOENT' ? 'is not installed' : error.name === 'AbortError' && 'does not answer';
      reject(why ? new Error(`${command} ${why}`) : error);
    });
    child.on('close', (code) => {
      if (code === 0) resolve(output.stdout);
      else reject(new Error(`${command}: ${output.stderr.trim().split('\n', 1)[0]?.slice(0, 200) || `exit ${code}`}`));
    });
  });
}

export function succeeds(work: Promise<unknown>): Promise<boolean> {
  return work.then(
    () => true,
    () => false,
  );
}
