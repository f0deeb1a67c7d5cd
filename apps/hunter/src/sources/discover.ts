import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { globSync } from 'tinyglobby';
import { KNOWN_FILES, SYSLOG_FILES } from '../detectors/known-sources.ts';

export function expand(patterns: readonly string[]): string[] {
  return [
    ...new Set(
      patterns.flatMap((each) =>
        /[*?[{]/.test(each) ? globSync(each, { absolute: true, expandDirectories: false }).sort() : [each],
      ),
    ),
  ];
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
  return { files: expand(patterns).filter((file) => existsSync(file)), journal };
}
