import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { containerFiles, containerOfFile, ENGINE_COMMANDS } from '../sources/containers.ts';
import { expandExisting, isCopy } from '../sources/paths.ts';
import type { KnownLogs } from '../sources/source.ts';
import { DETECTORS } from './registry.ts';

const MOST_NAMED = 20;

/** Where syslog daemons put what the journal also holds. */
const SYSLOG_FILES: string[] = ['auth.log', 'secure', 'mail.log', 'maillog', 'syslog', 'messages'].map(
  (name) => `/var/log/${name}`,
);

/** journald may run and yet store nothing, or keep its files from this user. */
export function journalIsReadable(): boolean {
  if (!existsSync('/run/systemd/journal/socket')) return false;
  const latest = spawnSync('journalctl', ['--system', '--quiet', '--lines=1'], { timeout: 10_000 });
  // One that is merely slow to answer is still the safer source.
  return latest.signal !== null || latest.stdout?.length > 0;
}

/** The journal holds what the syslog files do, and says who wrote each line, so those are read only without it. */
export function defaultSources(): KnownLogs {
  const files = [...DETECTORS.flatMap((each) => each.files), ...containerFiles()];
  if (journalIsReadable()) {
    const units = DETECTORS.flatMap((each) => each.units);
    // journalctl matches a tag exactly, so the usual suffixes are spelled out.
    const tags = DETECTORS.flatMap((each) => [...each.programs, ...(each.tags ?? [])]);
    // A container's tag, and the tag and unit of a service's second instance, are the operator's choice.
    const commands = [...ENGINE_COMMANDS, ...DETECTORS.flatMap((each) => each.executables ?? [])];
    return { files, journal: { units, tags, commands } };
  }
  // Debian's syslog repeats mail.log, and its messages repeats syslog.
  const hasSyslog = existsSync('/var/log/syslog');
  return { files: [...SYSLOG_FILES.filter((file) => !hasSyslog || !/(mail\.log|messages)$/.test(file)), ...files] };
}

export function isSyslogFile(path: string): boolean {
  return SYSLOG_FILES.includes(path);
}

/** The syslog files whose lines the discovered sources hold too. */
export function repeatedBy(known: KnownLogs | undefined): string[] {
  return known ? SYSLOG_FILES.filter((file) => !known.files.includes(file)) : [];
}

export async function discoverSources(): Promise<{ files: string[]; journal: boolean }> {
  const { files, journal } = defaultSources();
  return { files: expandExisting(files).filter((file) => !isCopy(file)), journal: journal !== undefined };
}

/** A container's path says nothing to an operator. */
export function describeFile(file: string): string {
  const container = containerOfFile(file);
  return container ? `container ${container.name}` : file;
}

export function describeSources(files: readonly string[], journal: boolean): string {
  const more = files.length > MOST_NAMED ? [`and ${files.length - MOST_NAMED} more`] : [];
  return [...(journal ? ['the journal'] : []), ...files.slice(0, MOST_NAMED).map(describeFile), ...more].join(', ');
}
