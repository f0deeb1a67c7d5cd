import { closeSync, openSync, readdirSync, readSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describeError, UserError } from '@bad-ips/core/text/user-error';
import { isPacked } from '@bad-ips/hunter/api/detection';
import { notice } from '../terminal/print.ts';

/** All of a scan's logs are open at once. */
const MOST_LOGS = 2000;
const MOST_ENTRIES = 100_000;
const MOST_DEPTH = 8;

/** Text has no two zero bytes in a row, even in UTF-16, but for the hole that `copytruncate` leaves at its start. */
function isLog(path: string): boolean {
  if (/(?:^|\/)(?:lastlog|faillog|tallylog|[bw]tmp)[^/]*$|\.(?:zip|journal~?)$/.test(path)) return false;
  const buffer = Buffer.alloc(512);
  const fd = openSync(path, 'r');
  try {
    const head = buffer.subarray(0, readSync(fd, buffer));
    return isPacked(head) || !/[^\0]\0\0\0/.test(head.toString('latin1'));
  } finally {
    closeSync(fd);
  }
}

function logsIn(root: string, since: number, seen: Set<string>): string[] {
  const logs: string[] = [];
  let entries = 0;
  let others = 0;
  const refuse = (what: string): never => {
    throw new UserError(`${root}: holds ${what}; name the logs or a smaller folder`);
  };
  function take(path: string): void {
    const stats = statSync(path);
    if (!stats.isFile() || stats.size === 0 || stats.mtimeMs < since) return;
    // A link and its target are one log.
    const real = realpathSync(path);
    if (seen.has(real)) return;
    seen.add(real);
    if (!isLog(path)) others++;
    else if (logs.push(path) > MOST_LOGS) refuse(`over ${MOST_LOGS} logs`);
  }
  function walk(folder: string, depth: number): void {
    if (depth > MOST_DEPTH) refuse(`folders over ${MOST_DEPTH} deep`);
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      if (++entries > MOST_ENTRIES) refuse(`over ${MOST_ENTRIES} files`);
      const path = join(folder, entry.name);
      try {
        if (entry.isDirectory()) walk(path, depth + 1);
        else take(path);
      } catch (error) {
        if (error instanceof UserError) throw error;
        notice(`left out ${describeError(error)}`);
      }
    }
  }
  walk(root, 0);
  if (others > 0) notice(`${root}: left out ${others} file(s) that are not text`);
  if (logs.length === 0) notice(`${root}: has no further log to read`);
  return logs.sort();
}

/** The names, with each folder replaced by the logs under it that were written to since then. */
export function expandFolders(names: readonly string[], since: number): string[] {
  const isFolder = (name: string): boolean => name !== '-' && statSync(name).isDirectory();
  const files = names.filter((name) => name !== '-' && statSync(name).isFile());
  const seen = new Set(files.map((name) => realpathSync(name)));
  return [...new Set(names)].flatMap((name) => (isFolder(name) ? logsIn(name, since, seen) : name));
}
