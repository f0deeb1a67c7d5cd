import { existsSync } from 'node:fs';
import { globSync } from 'tinyglobby';
import { KNOWN_FILES, SYSLOG_FILES } from '../detectors/known-sources.ts';

export function expand(patterns: readonly string[]): string[] {
  return [
    ...new Set(
      patterns.flatMap((each) =>
        /[*?[{]/.test(each) ? globSync(each, { absolute: true, expandDirectories: false }) : [each],
      ),
    ),
  ];
}

/** The journal holds what the syslog files do, and says who wrote each line, so those are read only without it. */
export function defaultSources(): { patterns: string[]; journal: boolean } {
  const journal = existsSync('/run/systemd/journal/socket');
  // Debian's syslog repeats mail.log, and its messages repeats syslog.
  const hasSyslog = existsSync('/var/log/syslog');
  const syslogFiles = SYSLOG_FILES.filter((file) => !hasSyslog || !/(mail\.log|messages)$/.test(file));
  return { patterns: journal ? KNOWN_FILES : [...syslogFiles, ...KNOWN_FILES], journal };
}

export async function discoverSources(): Promise<{ files: string[]; journal: boolean }> {
  const { patterns, journal } = defaultSources();
  return { files: expand(patterns).filter((file) => existsSync(file)), journal };
}
