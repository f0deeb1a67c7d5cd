import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { roleDir } from '@bad-ips/core/config/state-dir';
import { installedVersion, requireVersion } from '@bad-ips/core/platform/redis-version';
import { every, type Service } from '@bad-ips/core/platform/service';
import { SECOND } from '@bad-ips/core/text/duration';
import { UserError } from '@bad-ips/core/text/user-error';
import type { State } from '../../store/state.ts';
import { derivePassword, PRIVATE_SOCKET } from './address.ts';
import { certificateFor } from './certificate.ts';
import { describeUser } from './users.ts';

/** Has the kernel end Redis with us, even after kill -9. */
const TIED_TO_PARENT = existsSync('/usr/bin/setpriv') ? ['/usr/bin/setpriv', '--pdeathsig', 'TERM'] : [];

type PrivateServerParts = Pick<State, 'config' | 'keys' | 'log' | 'members' | 'meta' | 'writing'>;

function tlsSettings(parts: Pick<State, 'config' | 'meta' | 'writing'>, folder: string): string[] {
  const listen = parts.config.gatherer.redis_listen;
  if (!listen) return [];
  const { key, certificate } = certificateFor(parts, listen.host);
  writeFileSync(join(folder, 'redis.pem'), key + certificate, { mode: 0o600 });
  // The name that hunters use may belong to a NAT gateway, so only loopback is bound by name.
  const loopback = /^(127\.|::1$)/.test(listen.host);
  return [
    `bind ${loopback ? listen.host : '* -::*'}`,
    `tls-port ${listen.port}`,
    'tls-cert-file redis.pem',
    'tls-key-file redis.pem',
    'tls-auth-clients no',
    // Hunters never resume a session.
    'tls-session-caching no',
  ];
}

/** Nothing in Redis needs to survive, so it saves nothing. */
function writeSettings(parts: PrivateServerParts, folder: string): void {
  const settings = [
    'port 0',
    `unixsocket ${PRIVATE_SOCKET}`,
    'unixsocketperm 600',
    `requirepass ${derivePassword(parts, 'default')}`,
    'save ""',
    'maxmemory 1gb',
    'maxmemory-policy noeviction',
    'tcp-backlog 4096',
    // Redis lowers this to what the limit on open files allows.
    'maxclients 65000',
    // Hunters that stop reading are dropped before what waits for them fills the memory.
    'maxmemory-clients 75%',
    ...tlsSettings(parts, folder),
    // A large fleet that is turned away comes back so often that the gatherer could hardly add its users.
    ...parts.members.enrolled().map((member) => `user ${describeUser(parts, member).join(' ')}`),
  ];
  writeFileSync(join(folder, 'redis.conf'), `${settings.join('\n')}\n`, { mode: 0o600 });
}

function launch(folder: string): { child: ChildProcess; ready: Promise<void> } {
  const [command = '', ...args] = [...TIED_TO_PARENT, 'redis-server', './redis.conf'];
  // Detached, so that Ctrl-C reaches only us, and Redis is stopped last.
  const child = spawn(command, args, { cwd: folder, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
  const ready = new Promise<void>((resolve, reject) => {
    let output = '';
    const read = (chunk: Buffer): void => {
      output = (output + chunk).slice(-2000);
      if (/ready to accept connections/i.test(output)) resolve();
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    const missing = 'redis-server is not installed; install it (apt-get install redis-server), or set redis_url';
    child.on('error', () => reject(new UserError(missing)));
    child.on('close', (code) => {
      const last = output.trim().split('\n').at(-1);
      reject(new UserError(code === 127 ? missing : `the private Redis did not start: ${last}`));
    });
  });
  return { child, ready };
}

/** Runs redis-server in the gatherer's folder, and starts it again if it dies. */
export async function startPrivateRedis(parts: PrivateServerParts): Promise<Service> {
  const folder = roleDir(parts.config, 'gatherer');
  requireVersion(installedVersion());
  writeSettings(parts, folder);
  let server = launch(folder);
  await server.ready;
  const isRunning = (): boolean => server.child.exitCode === null && server.child.signalCode === null;
  const watch = every(SECOND, 'restarting the private Redis', parts.log, async () => {
    if (isRunning()) return;
    writeSettings(parts, folder);
    server = launch(folder);
    await server.ready;
    parts.log.warn('the private Redis had died, and runs again');
  });
  return {
    async stop() {
      await watch.stop();
      if (isRunning() && server.child.kill()) await once(server.child, 'exit');
    },
  };
}
