import { existsSync } from 'node:fs';
import { parsePorts } from '@bad-ips/core/net/port';
import type { Log } from '@bad-ips/core/platform/log';
import { every, type Service } from '@bad-ips/core/platform/service';
import { MINUTE, SECOND } from '@bad-ips/core/text/duration';
import { describeError } from '@bad-ips/core/text/user-error';
import type { DesiredSet } from '../blocking/desired-set.ts';
import { byService, type Listener } from '../blocking/service-ports.ts';
import { runTool } from './tool.ts';

const LOOK_EVERY = MINUTE;
const LEAST_PAUSE = 2 * SECOND;
const LOOPBACK = /^(?:\[?(?:::ffff:)?127\.|\[::1\])/;

function listenerAt(endpoint: string, protocol: string, owner: Omit<Listener, 'port'>): Listener[] {
  const ports = LOOPBACK.test(endpoint) ? [] : parsePorts(`${/:(\d+)(?:%\S+)?$/.exec(endpoint)?.[1]}/${protocol}`);
  return (ports ?? []).map((port) => ({ port, ...owner }));
}

function captures(text: string, pattern: RegExp): string[] {
  return Array.from(text.matchAll(pattern), ([, name = '']) => name);
}

/**
 * ss finds a socket's processes in /proc, which takes the right to trace them. The hunter's unit withholds that, but
 * the kernel tells anyone a socket's control group, and so its unit.
 */
async function openSockets(): Promise<Listener[]> {
  const lines = await runTool('ss', ['--no-header', '-lntu', '--processes', '--extended']);
  return lines.split('\n').flatMap((line) => {
    const [protocol = '', , , , endpoint = ''] = line.split(/\s+/);
    return listenerAt(endpoint, protocol, {
      byRoot: !/ uid:[1-9]/.test(line),
      processes: captures(line, /\("([^"]*)",pid=/g),
      units: captures(line, / cgroup:\/system\.slice\/(?:[^/\s]+\.slice\/)*([^/\s]+)\.service/g),
    });
  });
}

/** Those that systemd holds for a service that it starts on demand. */
async function activatingSockets(): Promise<Listener[]> {
  if (!existsSync('/run/systemd/system')) return [];
  const lines = await runTool('systemctl', ['list-sockets', '--show-types', '--no-legend', '--full']).catch(() => '');
  return lines.split('\n').flatMap((line) => {
    const [endpoint = '', type] = line.trim().split(/\s+/);
    const units = captures(line, /\s(\S+)\.(?:socket|service)\b/g);
    return listenerAt(endpoint, type === 'Datagram' ? 'udp' : 'tcp', { byRoot: true, processes: [], units });
  });
}

/** A new service block takes the ports last seen, and has them checked at once, so it never waits for a look. */
export function watchListeners(desired: DesiredSet, log: Log): Service {
  let lookedAt = Number.NEGATIVE_INFINITY;
  let pause = LOOK_EVERY;
  let stopped = false;
  const looks = every(SECOND, "finding the services' ports", log, async () => {
    if (performance.now() - lookedAt < pause) return;
    lookedAt = performance.now();
    pause = LOOK_EVERY;
    const [open, activating] = await Promise.all([openSockets().catch(warn), activatingSockets()]);
    if (!stopped) desired.useListening(byService([...open, ...activating]));
  });
  let warned = false;
  function warn(error: unknown): Listener[] {
    if (!warned) log.warn(`service blocks will close the usual ports, unless ports is set: ${describeError(error)}`);
    warned = true;
    return [];
  }
  desired.changes.on('serviceBlock', () => {
    pause = LEAST_PAUSE;
    looks.runNow();
  });
  looks.runNow();
  return {
    stop() {
      stopped = true;
      return looks.stop();
    },
  };
}
