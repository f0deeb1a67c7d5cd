import { createHash } from 'node:crypto';
import { createWriteStream, mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { type OutsideClient, statusError } from '@bad-ips/core/platform/outside-client';
import { HOUR } from '@bad-ips/core/text/duration';
import { describeError } from '@bad-ips/core/text/user-error';

export interface Download {
  url: string;
  /** Where the last good copy is kept. */
  file: string;
  maxAge: number;
  /** The least time between attempts, which holds across restarts. One hour if unset. */
  retryAfter?: number;
  maxBytes?: number;
  headers?: Record<string, string>;
  /** Reads the new copy, and throws if it is cut off, empty or not the list. */
  validate(file: string): unknown;
}

interface Attempt {
  at: number;
  source: string;
  error?: string;
}

export interface DownloadState {
  /** Undefined while there is no copy. */
  fetchedAt?: number;
  /** Why the latest attempt failed. */
  error?: string;
}

function lastAttempt(file: string): Attempt | undefined {
  try {
    return JSON.parse(readFileSync(`${file}.attempt`, 'utf8'));
  } catch {
    return undefined;
  }
}

export function downloadState(file: string): DownloadState {
  return { fetchedAt: statSync(file, { throwIfNoEntry: false })?.mtimeMs, error: lastAttempt(file)?.error };
}

/** 0 for a file that is out of reach. The attempt to read it then records why. */
function changedAt(url: string): number {
  try {
    return statSync(new URL(url)).mtimeMs;
  } catch {
    return 0;
  }
}

/** Replaces the copy if it is due. A failed download leaves the copy as it was, and is reported in `error`. */
export async function refreshDownload(
  client: OutsideClient,
  download: Download,
): Promise<DownloadState & { changed: boolean }> {
  const { url, file, maxAge, retryAfter = HOUR, maxBytes = 2 ** 24, headers } = download;
  const at = Date.now();
  const source = createHash('sha256').update(url).digest('hex');
  const last = lastAttempt(file);
  const state = downloadState(file);
  const recent = last?.source === source && (at - (state.fetchedAt ?? 0) < maxAge || at - last.at < retryAfter);
  const localCopyIsStale = url.startsWith('file:') && changedAt(url) > (state.fetchedAt ?? 0);
  if (!client.mayFetch(url) || (recent && !localCopyIsStale)) return { ...state, changed: false };

  mkdirSync(dirname(file), { recursive: true });
  const note = (error?: string): void => writeFileSync(`${file}.attempt`, JSON.stringify({ at, source, error }));
  const partial = `${file}.${process.pid}.part`;
  note('the download has not finished');
  try {
    const response = await client.stream({ url, headers, maxBytes, followRedirects: true, timeout: timeFor(maxBytes) });
    await pipeline(response.body, createWriteStream(partial));
    if (response.status !== 200) throw statusError(response);
    await download.validate(partial);
    renameSync(partial, file);
    note();
    return { ...downloadState(file), changed: true };
  } catch (error) {
    rmSync(partial, { force: true });
    note(describeError(error));
    return { ...downloadState(file), changed: false };
  }
}

/** Allows for a line of 250 KB a second. */
function timeFor(maxBytes: number): number {
  return 10_000 + maxBytes / 250;
}
