import type { Service } from '@bad-ips/core/process/service';

export interface SourceBatch {
  /** A path, or `journal`. */
  source: string;
  /** Whole decoded lines. A journal entry is one line of `journalctl -o json`. */
  lines: string[];
  /** Lines over 64 KB, left out since the last batch. */
  skipped: number;
  /** Written while the hunter was not running, so log time counts, not arrival. */
  backlog: boolean;
  /** JSON that says where to resume after these lines. */
  position: string;
}

/** Saves a position before any line has come, so that a restart misses none. */
export function bookmark(source: string, position: unknown): SourceBatch {
  return { source, lines: [], skipped: 0, backlog: false, position: JSON.stringify(position) };
}

export interface SourceSink {
  savedPosition(source: string): string | undefined;
  /** Stores what the lines say together with the position, so that a crash neither loses nor repeats any. */
  take(batch: SourceBatch): void;
  /** The source is no longer open. Its position stays. */
  closed(source: string): void;
}

export interface Sources extends Service {
  states(): { source: string; error?: string }[];
}
