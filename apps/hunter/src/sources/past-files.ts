import { createReadStream, readdirSync, statSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import type { PastPart } from './source.ts';
import { PACKED, unpacked } from './unpack.ts';

/** Enough for a month of hourly rotations. */
const MOST_COPIES = 750;
/** About how much compression shrinks a log. */
const PACKING = 10;
const DATE = String.raw`(?:\d{8,10}|\d{4}-\d\d-\d\d)(?:-\d{1,10})?`;
const SUFFIX = new RegExp(String.raw`^(?:[.-](?:\d{1,3}|${DATE}|old))?$`);
const INFIX = new RegExp(`^[._-]${DATE}$`);

/** As `access.log` itself, `access.log.1`, `access.log-20261218.gz` and `access-2026-12-18.log`. */
function isVersionOf(live: string, name: string): boolean {
  const plain = name.replace(PACKED, '');
  if (name === live || (plain.startsWith(live) && SUFFIX.test(plain.slice(live.length)))) return true;
  const extension = extname(live);
  const stem = basename(live, extension);
  if (!name.startsWith(stem)) return false;
  return plain.endsWith(extension) && INFIX.test(basename(plain, extension).slice(stem.length));
}

function open(path: string, size: number, most: number): ReturnType<PastPart['open']> {
  if (PACKED.test(path))
    return { bytes: unpacked(createReadStream(path)[Symbol.asyncIterator]()), startsInLine: false };
  // UTF-16 must be entered at an even offset.
  const start = Math.ceil(Math.max(0, size - most) / 2) * 2;
  return { bytes: createReadStream(path, { start, end: Math.max(0, size - 1) }), startsInLine: start > 0 };
}

function attempt<Result>(look: () => Result): Result | undefined {
  try {
    return look();
  } catch {
    // The log's follower reports what cannot be reached.
    return undefined;
  }
}

/** The files themselves, and their rotated copies that were written to since then. */
export function pastOfFiles(paths: readonly string[], since: number): PastPart[] {
  const folders = new Map([...new Set(paths.map(dirname))].map((each) => [each, attempt(() => readdirSync(each))]));
  return paths.flatMap((source) => {
    const [folder, live] = [dirname(source), basename(source)];
    const names = (folders.get(folder) ?? [live]).filter((name) => isVersionOf(live, name));
    const parts = names.flatMap((name): PastPart[] => {
      const path = join(folder, name);
      const stats = attempt(() => statSync(path));
      if (!stats?.isFile() || (name !== live && stats.mtimeMs < since)) return [];
      const size = stats.mtimeMs < since ? 0 : stats.size * (PACKED.test(name) ? PACKING : 1);
      const writtenAt = Math.ceil(stats.mtimeMs);
      return [{ name: path, source, logs: [source], size, writtenAt, open: (most) => open(path, stats.size, most) }];
    });
    return parts.sort((a, b) => b.writtenAt - a.writtenAt).slice(0, MOST_COPIES);
  });
}
