import { spawnSync } from 'node:child_process';
import { closeSync, constants, fstatSync, openSync } from 'node:fs';
import type { Config } from '@bad-ips/core/config/schema';
import { LineSplitter } from '@bad-ips/hunter/api/detection';
import {
  bytesAt,
  containerOfEntry,
  discoverSources,
  discovers,
  ENGINE_COMMANDS,
  expand,
  isCopy,
} from '@bad-ips/hunter/api/sources';

const SAMPLE_BYTES = 128 * 1024;
const SAMPLE_ENTRIES = 2000;
/** Samba keeps a file for each client. */
export const MOST_SAMPLED = 200;

export interface Followed {
  files: string[];
  units: string[];
  /** The journal is read for every known service. */
  journal: boolean;
}

/** What a hunter with this config reads. */
export async function followedBy(config: Config): Promise<Followed> {
  const sections = [config.hunter, ...config.detector.values()];
  const found = discovers(config) ? await discoverSources() : undefined;
  const patterns = sections.flatMap(({ file_sources }) => file_sources);
  const named = expand(patterns).filter((file) => patterns.includes(file) || !isCopy(file));
  return {
    files: [...new Set([...named, ...(found?.files ?? [])])],
    units: sections.flatMap(({ journal_units }) => journal_units),
    journal: found?.journal ?? false,
  };
}

/** The latest journal entries of root's containers, by the container's name. */
export function lastEntriesOfContainers(): Map<string, string[]> {
  const matches = ['_UID=0', ...ENGINE_COMMANDS.map((name) => `_COMM=${name}`)];
  const options = ['--quiet', '--all', '--merge', '--output=json', `--lines=${SAMPLE_ENTRIES}`];
  const { stdout } = spawnSync('journalctl', [...options, ...matches], {
    timeout: 10_000,
    maxBuffer: 64 * 1024 * 1024,
  });
  const names = new Map<string, string>();
  const entries = new Map<string, string[]>();
  for (const line of stdout ? new LineSplitter('utf-8').push(stdout) : []) {
    const container = containerOfEntry(line);
    if (!container) continue;
    const name = names.get(container.id) ?? container.describe().name;
    names.set(container.id, name);
    if (!entries.get(name)?.push(line)) entries.set(name, [line]);
  }
  return entries;
}

/** Empty for a file that cannot be read, which the check of the sources reports. */
export function lastLinesOf(file: string): string[] {
  let fd: number | undefined;
  try {
    fd = openSync(file, constants.O_RDONLY | constants.O_NONBLOCK);
    const { size } = fstatSync(fd);
    return new LineSplitter().push(bytesAt(fd, size - SAMPLE_BYTES, size)).slice(size > SAMPLE_BYTES ? 1 : 0);
  } catch {
    return [];
  } finally {
    if (fd !== undefined) closeSync(fd);
  }
}
