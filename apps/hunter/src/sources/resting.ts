import { type Stats, statSync } from 'node:fs';
import { MINUTE } from '@bad-ips/core/text/duration';
import type { FileTail } from './file-tail.ts';

const QUIET = 10 * MINUTE;

type Footprint = Pick<Stats, 'size' | 'mtimeMs'>;

function footprintOf(path: string): Footprint | undefined {
  try {
    const { size, mtimeMs } = statSync(path);
    return { size, mtimeMs };
  } catch {
    return undefined;
  }
}

/** Files that stay closed until they change. Samba keeps one for each client, so strangers decide how many there are. */
export class RestingFiles {
  readonly #footprints = new Map<string, Footprint>();

  /** Takes a file that is quiet and read to its end, and says whether it did. */
  admit(path: string, tail: FileTail): boolean {
    const footprint = footprintOf(path);
    if (!footprint || footprint.mtimeMs > Date.now() - QUIET || !tail.hasRead(footprint.size)) return false;
    this.#footprints.set(path, footprint);
    return true;
  }

  isUnchanged(path: string): boolean {
    const before = this.#footprints.get(path);
    const now = before && footprintOf(path);
    return now !== undefined && now.size === before?.size && now.mtimeMs === before.mtimeMs;
  }

  /** Lets a file go, and says whether it held lines that were read already. */
  release(path: string): boolean {
    const size = this.#footprints.get(path)?.size;
    this.#footprints.delete(path);
    return Boolean(size);
  }

  keepOnly(paths: ReadonlySet<string>): void {
    for (const path of this.#footprints.keys()) if (!paths.has(path)) this.#footprints.delete(path);
  }
}
