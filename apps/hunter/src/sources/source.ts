import type { Config } from '@bad-ips/core/config/schema';
import type { SourceNews } from './news.ts';

/** The source of all journal entries. */
export const JOURNAL = 'journal';

/** What is known of lines that were not seen being written. Their own time counts, not their arrival. */
export interface Backlog {
  /** They start a file. */
  first?: boolean;
  /** What to add to their stamps, for a log whose clock is in another zone. */
  shift?: number;
  /** They carry on a log that was read up to this time. Unset for a file's history, which may be of any age. */
  since?: number;
  /** Those up to this time were read in the file that this one replaces. */
  readUntil?: number;
}

export interface SourceBatch {
  /** A path, `journal`, or the name of a syslog listener. */
  source: string;
  /** Whole decoded lines. A journal entry is one line of `journalctl -o json`. */
  lines: string[];
  /** Lines over 64 KB, left out since the last batch. */
  skipped: number;
  backlog?: Backlog;
  /** Records may be missing before these. */
  gap?: boolean;
  /** The source is behind, and its next batch follows at once. */
  more?: boolean;
  /** The lines just before the place where reading starts. They are not judged. */
  leadIn?: string[];
  /** JSON that says where to resume after these lines. */
  position: string;
}

/** Saves a position before any line has come, so that a restart misses none. */
export function bookmark(source: string, position: unknown): SourceBatch {
  return { source, lines: [], skipped: 0, position: JSON.stringify(position) };
}

export interface SourceSink {
  savedPosition(source: string): string | undefined;
  /** Stores what the lines say together with the position, so that a crash neither loses nor repeats any. */
  take(batch: SourceBatch): void;
  /** The source is no longer open. Its position stays. */
  closed(source: string): void;
}

/** Where the known services write on this host. */
export interface KnownLogs {
  /** Paths and globs, which need not exist. */
  files: readonly string[];
  /** Unset if it cannot be read. */
  journal?: { units: readonly string[]; tags: readonly string[]; commands: readonly string[] };
}

/** A file, or a stretch of the journal, that was written before its source was followed. */
export interface PastPart {
  /** For messages. */
  name: string;
  /** The source whose lines it holds. */
  source: string;
  /** The logs that it is a part of: a path, or what the journal is searched for. */
  logs: readonly string[];
  /** About how many bytes it holds. */
  size: number;
  /** No line in it is later. */
  writtenAt: number;
  /** Of a part that holds more than `most` bytes, the last are given if they can be reached. */
  open(most: number): { bytes: AsyncIterable<Buffer>; startsInLine: boolean };
}

export interface FollowerOptions {
  config: Config;
  /** What the config names of this kind. */
  named: readonly string[];
  /** Unset if `[hunter]` names a source of any kind, and does not say `discover = 1`. */
  known: KnownLogs | undefined;
  /** Further entries to select: each group is journal terms that hold together. */
  journalGroups?: readonly string[][];
  sink: SourceSink;
  news: SourceNews;
  /** While this is true, sources note where they start, and new lines wait in their logs. */
  isHeld(): boolean;
}

/** Follows all the sources of one kind. */
export interface Follower {
  /** Reads what is new, and starts again whatever has failed. */
  poll(): void;
  /** Looks for sources that have come or gone, and tells `news` how each is. */
  survey(atStart: boolean): void;
  states(): { source: string; error?: string }[];
  /** What the wanted logs hold from `since` on. */
  past(since: number, isWanted: (log: string) => boolean): PastPart[];
  close(): void;
}

export interface SourceKind {
  /** The values of this kind's config keys in `[hunter]` or a `[detector:NAME]`. */
  namedIn(section: Config['hunter'] | NonNullable<ReturnType<Config['detector']['get']>>): readonly string[];
  /** Undefined if there is nothing to follow. */
  follow(options: FollowerOptions): Follower | undefined;
}
