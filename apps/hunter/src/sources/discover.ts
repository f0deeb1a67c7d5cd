import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { parseIpv4 } from '@bad-ips/core/net/address';
import { globSync } from 'tinyglobby';
import { KNOWN_FILES, SYSLOG_FILES } from '../detection/known-sources.ts';

const MOST_NAMED = 20;

const isGlob = (pattern: string): boolean => /[*?[{]/.test(pattern);

export function expand(patterns: readonly string[]): string[] {
  return [
    ...new Set(
      patterns.flatMap((each) =>
        isGlob(each) ? globSync(each, { absolute: true, expandDirectories: false }).sort() : [each],
      ),
    ),
  ];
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

/** journald may run and yet store nothing, or keep its files from this user. */
function journalIsReadable(): boolean {
  if (!existsSync('/run/systemd/journal/socket')) return false;
  const latest = spawnSync('journalctl', ['--system', '--quiet', '--lines=1'], { timeout: 10_000 });
  // One that is merely slow to answer is still the safer source.
  return latest.signal !== null || latest.stdout?.length > 0;
}

/** The journal holds what the syslog files do, and says who wrote each line, so those are read only without it. */
export function defaultSources(): { patterns: string[]; journal: boolean } {
  const journal = journalIsReadable();
  // Debian's syslog repeats mail.log, and its messages repeats syslog.
  const hasSyslog = existsSync('/var/log/syslog');
  const syslogFiles = SYSLOG_FILES.filter((file) => !hasSyslog || !/(mail\.log|messages)$/.test(file));
  return { patterns: journal ? KNOWN_FILES : [...syslogFiles, ...KNOWN_FILES], journal };
}

export async function discoverSources(): Promise<{ files: string[]; journal: boolean }> {
  const { patterns, journal } = defaultSources();
  return { files: expandExisting(patterns).filter((file) => !isCopy(file)), journal };
}

export function describeSources(files: readonly string[], journal: boolean): string {
  const more = files.length > MOST_NAMED ? [`and ${files.length - MOST_NAMED} more`] : [];
  return [...(journal ? ['the journal'] : []), ...files.slice(0, MOST_NAMED), ...more].join(', ');
}
