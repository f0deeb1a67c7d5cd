import { type FSWatcher, watch } from 'node:fs';

/** Gives undefined when the kernel has no inotify watch left, so the caller must also poll. */
export function tryWatch(path: string, changed: () => void): FSWatcher | undefined {
  try {
    return watch(path, changed).on('error', () => {});
  } catch {
    return undefined;
  }
}
