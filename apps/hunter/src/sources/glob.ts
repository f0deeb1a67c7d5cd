import { createRequire } from 'node:module';
import type picomatch from 'picomatch';
import { PACKED } from './unpack.ts';

const WILDCARD = /[*?[{]/;

export const isGlob = (pattern: string): boolean => WILDCARD.test(pattern);

/** Whether a path or glob names this file, or the one of which it is a rotated copy. */
export function namesLog(pattern: string, path: string): boolean {
  const unpacked = path.replace(PACKED, '');
  const names = [path, unpacked, unpacked.replace(/[.-]\d+$/, '')];
  if (!isGlob(pattern)) return names.includes(pattern);
  // Most scans read no file in a service's folder, and so start without loading picomatch.
  if (!path.startsWith(pattern.slice(0, pattern.search(WILDCARD)))) return false;
  const matcherOf: typeof picomatch = createRequire(import.meta.url)('picomatch');
  const matches = matcherOf(pattern, { dot: true, posix: true });
  return names.some((name) => matches(name));
}
