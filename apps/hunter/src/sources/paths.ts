import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { parseIpv4 } from '@bad-ips/core/net/address';
import { isGlob } from './glob.ts';

function matchesOf(glob: string): string[] {
  const { globSync }: typeof import('tinyglobby') = createRequire(import.meta.url)('tinyglobby');
  return globSync(glob, { absolute: true, expandDirectories: false }).sort();
}

export function expand(patterns: readonly string[]): string[] {
  return [...new Set(patterns.flatMap((each) => (isGlob(each) ? matchesOf(each) : [each])))];
}

export function expandExisting(patterns: readonly string[]): string[] {
  return expand(patterns.filter((each) => isGlob(each) || existsSync(each)));
}

/** A glob that matches a rotated copy must not have its lines read again. */
export function isCopy(path: string): boolean {
  const numbers = /\b(?:\d+\.)*\d+$/.exec(path)?.[0];
  // Samba and syslog servers name a file after a client's address.
  if (numbers && parseIpv4(numbers) >= 0) return false;
  if (/\.(\d{1,3}|gz|xz|bz2|zst|old)$/.test(path)) return true;
  // A dated name is the live log itself unless there is one without the date.
  const undated = path.replace(/[.-](\d{8,10}|\d{4}-\d\d-\d\d)$/, '');
  return undated !== path && existsSync(undated);
}
