import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const BAD_IPS = [process.execPath, join(ROOT, 'apps/cli/dist/main.js')];

/** Real logs and recorded answers, when the caller has them. */
export const REFERENCE_DATA = process.env.BAD_IPS_REFERENCE_DATA;

/** Waits until `check` gives something truthy, and returns that. */
export async function until(what, check, timeout = 30_000) {
  const deadline = Date.now() + timeout;
  for (;;) {
    const result = await check();
    if (result) return result;
    if (Date.now() > deadline) throw new Error(`gave up waiting for ${typeof what === 'function' ? what() : what}`);
    await sleep(25);
  }
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

function launch([command, ...args], { input, env, ...options } = {}) {
  const child = spawn(command, args, { env: { ...process.env, ...env }, ...options });
  const running = { child, stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', (text) => {
      running[stream] += text;
    });
  }
  child.stdin.on('error', () => {}).end(input);
  running.exited = once(child, 'close').then(([code]) => code);
  return running;
}

/** Runs a command to its end. */
export async function run(argv, options) {
  const running = launch(argv, options);
  const code = await running.exited;
  return { code, stdout: running.stdout, stderr: running.stderr };
}

export function badIps(args, options) {
  return run([...BAD_IPS, ...args], options);
}

/** A temporary folder and the processes started for it. Tests and benchmarks end it with `close`. */
export class Sandbox {
  dir = mkdtempSync(join(tmpdir(), 'bad_ips-'));
  #cleanups = [];

  defer(cleanup) {
    this.#cleanups.push(cleanup);
  }

  start(argv, options) {
    const running = launch(argv, options);
    const output = () => running.stdout + running.stderr;
    running.waitFor = (pattern, timeout) =>
      until(
        () => `${pattern} in:\n${output()}`,
        () => pattern.test(output()),
        timeout,
      );
    running.stop = (signal = 'SIGTERM') => {
      running.child.kill(signal);
      return running.exited;
    };
    this.defer(async () => {
      const force = setTimeout(() => running.child.kill('SIGKILL'), 5000);
      await running.stop();
      clearTimeout(force);
    });
    return running;
  }

  /** An empty Redis on loopback. */
  async startRedis({ port, args = [] } = {}) {
    port ??= await freePort();
    const options = ['--bind', '127.0.0.1', '--port', `${port}`, '--save', '', '--dir', this.dir];
    const socket = join(this.dir, `redis-${port}.sock`);
    const redis = this.start(['redis-server', ...options, '--unixsocket', socket, ...args]);
    await redis.waitFor(/ready to accept/i);
    return Object.assign(redis, { port, socket, url: `redis://127.0.0.1:${port}` });
  }

  async close() {
    for (const cleanup of this.#cleanups.splice(0).reverse()) await cleanup();
    rmSync(this.dir, { recursive: true, force: true });
  }
}
