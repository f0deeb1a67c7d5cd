import type { Port } from '@bad-ips/core/net/port';

/** What a firewall holds is a target, which is dropped at every port, or a target and one port: `192.0.2.7,22/tcp`. */
export function entryOf(target: string, port?: Port): string {
  return port ? `${target},${port}` : target;
}

export function splitEntry(entry: string): { target: string; port?: Port } {
  const comma = entry.indexOf(',');
  return comma < 0 ? { target: entry } : { target: entry.slice(0, comma), port: entry.slice(comma + 1) as Port };
}

export function hasPort(entry: string): boolean {
  return entry.includes(',');
}
