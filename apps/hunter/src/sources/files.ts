import { existsSync, type Stats } from 'node:fs';
import { FileTail } from './file-tail.ts';
import type { OpenFile } from './open-file.ts';
import { pastOfFiles } from './past-files.ts';
import { expand, expandExisting, isCopy } from './paths.ts';
import type { FilePosition } from './position.ts';
import { RestingFiles } from './resting.ts';
import type { Follower, FollowerOptions, SourceKind } from './source.ts';

/** Past this many open files, a glob's quiet ones rest. */
const MANY_FILES = 100;

function followFiles({ named: files, known, sink, news, isHeld }: FollowerOptions): Follower {
  const tails = new Map<string, FileTail>();
  const readerOf = (file: Stats): string | undefined => [...tails].find(([, tail]) => tail.has(file))?.[0];
  const originalOf = (file: OpenFile): FilePosition | undefined =>
    [...tails.values()].map((tail) => tail.position).find((position) => position?.offset && file.startsLike(position));
  /** Paths that a glob no longer matches. Their tails stay for a while, since a rotation may be under way. */
  const leaving = new Set<string>();
  const resting = new RestingFiles();
  let paths = new Set<string>();

  const close = (source: string): void => {
    tails.get(source)?.close();
    tails.delete(source);
    news.forget(source);
    sink.closed(source);
  };
  const restIfQuiet = (path: string, tail: FileTail): void => {
    if (tails.size > MANY_FILES && !files.includes(path) && resting.admit(path, tail)) close(path);
  };
  const survey = (fromEnd: boolean): void => {
    const found = [...expand(files), ...expandExisting(known?.files ?? [])];
    paths = new Set(found.filter((path) => files.includes(path) || !isCopy(path)));
    const fresh = resting.toOpen([...paths].filter((path) => !tails.has(path)));
    // Of two paths to one file, the one with a saved position must go on reading it.
    fresh.sort((a, b) => Number(!sink.savedPosition(a.path)) - Number(!sink.savedPosition(b.path)));
    for (const { path, wasRead } of fresh) {
      // Under a new name, or once its position has expired, what was read before must not count again.
      const tail = new FileTail(path, { sink, isHeld, fromEnd: fromEnd || wasRead, readerOf, originalOf });
      tails.set(path, tail);
      restIfQuiet(path, tail);
    }
    leaving.clear();
    for (const [source, tail] of tails) {
      if (paths.has(source)) news.tell(source, tail);
      else if (!tail.isSpent() && !(existsSync(source) && isCopy(source))) leaving.add(source);
      else close(source);
      if (paths.has(source)) restIfQuiet(source, tail);
    }
  };

  return {
    survey,
    poll() {
      for (const tail of tails.values()) tail.poll();
    },
    states: () =>
      [...tails]
        .filter(([source, tail]) => !tail.sameAs && !leaving.has(source))
        .map(([source, { error }]) => ({ source, error })),
    past: (since, isWanted) => pastOfFiles([...paths].filter(isWanted), since),
    close() {
      for (const tail of tails.values()) tail.close();
    },
  };
}

export const files: SourceKind = { namedIn: (section) => section.file_sources, follow: followFiles };
