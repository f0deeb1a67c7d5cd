import { readdirSync, readFileSync, readlinkSync } from 'node:fs';

/** The state of a socket that waits for clients, in each of the kernel's tables. */
const WAITING = { tcp: '0A', tcp6: '0A', udp: '07', udp6: '07' };
/** 127/8, also IPv4-mapped, and ::1, as a little-endian kernel prints them. */
const LOOPBACK = /^(?:(?:0{16}FFFF0000)?.{6}7F|0{24}01000000):/;

export interface Listener {
  command: string;
  executable: string;
  /** The paths that it has open. */
  files: string[];
}

/** Processes end while they are looked at, and other users' are closed to all but root. */
function orElse<Value>(fallback: Value, read: () => Value): Value {
  try {
    return read();
  } catch {
    return fallback;
  }
}

function publicSockets(): Set<string> {
  const sockets = Object.entries(WAITING).flatMap(([table, waiting]) =>
    orElse('', () => readFileSync(`/proc/net/${table}`, 'utf8'))
      .split('\n')
      .map((row) => row.trim().split(/\s+/))
      .filter(([, local = '', , state]) => state === waiting && !LOOPBACK.test(local))
      .map((row) => `socket:[${row[9]}]`),
  );
  return new Set(sockets);
}

/** The processes that listen beyond loopback in this network namespace. */
export function listeners(): Listener[] {
  const sockets = publicSockets();
  const pids = sockets.size > 0 ? readdirSync('/proc').filter((name) => /^\d+$/.test(name)) : [];
  return pids.flatMap((pid) => {
    const link = (name: string): string => orElse('', () => readlinkSync(`/proc/${pid}/${name}`));
    const open = orElse([], () => readdirSync(`/proc/${pid}/fd`)).map((fd) => link(`fd/${fd}`));
    if (!open.some((each) => sockets.has(each))) return [];
    const command = orElse('', () => readFileSync(`/proc/${pid}/comm`, 'utf8').trim());
    return { command, executable: link('exe'), files: open.filter((each) => each.startsWith('/')) };
  });
}
