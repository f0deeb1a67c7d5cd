import { statSync } from 'node:fs';
import { MINUTE } from '@bad-ips/core/text/duration';
import type { FileTail } from './file-tail.ts';

const QUIET = 10 * MINUTE;

interface Footprint {
  /** Device and inode, which a rotation leaves as they are. */
  id: string;
  size: number;
  mtimeMs: number;
}

function footprintOf(path: string): Footprint | undefined {
  try {
    const { dev, ino, size, mtimeMs } = statSync(path);
    return { id: `${dev} ${ino}`, size, mtimeMs };
  } catch {
    return undefined;
  }
}

/** Files that stay closed until they change. Samba keeps one for each client, so strangers decide how many there are. */
export class RestingFiles {
  #footprints = new Map<string, Footprint>();

  /** Takes a file that is quiet and read to its end, and says whether it did. */
  admit(path: string, tail: FileTail): boolean {
    const footprint = footprintOf(path);
    if (!footprint || footprint.mtimeMs > Date.now() - QUIET || !tail.hasRead(footprint.size)) return false;
    this.#footprints.set(footprint.id, footprint);
    return true;
  }

  /** Of all the paths that are not open, those to open. Only the files of the others rest on. */
  toOpen(paths: readonly string[]): { path: string; wasRead: boolean }[] {
    const rested = this.#footprints;
    this.#footprints = new Map();
    return paths.flatMap((path) => {
      const now = footprintOf(path);
      const before = now && rested.get(now.id);
      if (!before || now.size !== before.size || now.mtimeMs !== before.mtimeMs) {
        return { path, wasRead: Boolean(before?.size) };
      }
      this.#footprints.set(now.id, now);
      return [];
    });
  }
}
