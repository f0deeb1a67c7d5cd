import { closeSync, constants, fstatSync, openSync } from 'node:fs';
import type { Config } from '@bad-ips/core/config/schema';
import { LineSplitter } from '@bad-ips/hunter/api/detection';
import { bytesAt, discoverSources, expand, isCopy, namesSources } from '@bad-ips/hunter/api/sources';

const SAMPLE_BYTES = 128 * 1024;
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
  const found = namesSources(config) ? undefined : await discoverSources();
  const patterns = sections.flatMap(({ file_sources }) => file_sources);
  const named = expand(patterns).filter((file) => patterns.includes(file) || !isCopy(file));
  return {
    files: [...new Set([...named, ...(found?.files ?? [])])],
    units: sections.flatMap(({ journal_units }) => journal_units),
    journal: found?.journal ?? false,
  };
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
