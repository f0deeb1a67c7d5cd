import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs';
import { MINUTE, SECOND } from '@bad-ips/core/text/duration';
import { clockShift } from './lines/clock-shift.ts';
import { type Encoding, LineSplitter } from './lines/splitter.ts';
import { bytesAt, type FilePosition, findInCopy, headOf, tailOf } from './position.ts';
import type { Backlog, SourceBatch } from './source.ts';

const chunk = Buffer.allocUnsafe(64 * 1024);
/** A copy may still be under way when its file is opened. It is over once the file grows by under a chunk in this time. */
const FILL_PAUSE = SECOND;
const LONGEST_FILL = MINUTE;
/** A file's own time comes from a coarser clock than its lines' stamps. */
const TICK = 20;
/** The first stamps after a rotation may be cut to the second, or be those of requests that began before it. */
const ROTATION_OVERLAP = 2 * SECOND;

/** What was read before a file took its place. */
export interface Predecessor {
  /** It may still be read on, so its position is looked up late. */
  file: { position: FilePosition };
  /** It lives on under another name, as after a rotation. */
  kept: boolean;
  /** Its last lines may have gone unread. */
  cut: boolean;
}

/** One open file, whatever it is called by now. */
export class OpenFile {
  readonly fd: number;
  readonly device: number;
  readonly inode: number;
  position: FilePosition;
  closeAt: number | undefined;
  /** Records may be missing before the next that is read. */
  gap = false;
  #splitter: LineSplitter | undefined;
  /** Bytes up to here were not seen being written. */
  #backlogEnd = 0;
  #backlog: Backlog = {};
  #predecessor: Predecessor | undefined;
  /** The backlog, as far as it goes now, has been searched for the predecessor's position. */
  #searched = false;
  /** Until the first time, and at most until the second, what the file gains is backlog too. */
  #fillsUntil = 0;
  #fillLimit = 0;
  /** The size at which the filling was last prolonged. */
  #filledTo = 0;

  constructor(path: string) {
    this.fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    const stats = fstatSync(this.fd);
    if (!stats.isFile()) {
      closeSync(this.fd);
      throw new Error('not a plain file');
    }
    this.device = stats.dev;
    this.inode = stats.ino;
    this.position = this.#at(0);
  }

  get size(): number {
    return fstatSync(this.fd).size;
  }

  get isDeleted(): boolean {
    return fstatSync(this.fd).nlink === 0;
  }

  /** The position, and the unfinished line after it. */
  get readTo(): number {
    return this.position.offset + (this.#splitter?.pendingBytes ?? 0);
  }

  startsLike({ offset, head }: FilePosition): boolean {
    return headOf(this.fd, offset) === head;
  }

  holds(position: FilePosition): boolean {
    const { offset, tail } = position;
    return this.size >= offset && this.startsLike(position) && (!tail || tailOf(this.fd, offset) === tail);
  }

  resume(position: FilePosition): void {
    this.position = { ...position, inode: this.inode };
    this.#backlog = { since: position.at };
    this.#extendBacklog();
  }

  /** Gives the last lines before the end. */
  skipToEnd(): string[] {
    const { size } = this;
    // The tail of a half-written line must not pass for a line, so start where that line does.
    const { lines, end, encoding } = this.#linesBefore(size);
    this.position = { ...this.#at(end, encoding), at: Date.now() };
    this.gap ||= size > chunk.length - 2;
    return lines;
  }

  /** Reads from the start, as backlog. `since` is a time before all of it, if one is known. */
  begin(predecessor?: Predecessor, since?: number): void {
    this.position = this.#at(0);
    this.#splitter = undefined;
    this.#predecessor = predecessor;
    this.#backlog = { first: true, since };
    this.#backlogEnd = 0;
    this.#fillsUntil = since === undefined ? Date.now() + FILL_PAUSE : 0;
    this.gap = Boolean(predecessor?.cut && predecessor.file.position.offset > 0);
    this.#extendBacklog();
  }

  /** Hands one chunk's lines to `take`, and says whether there was one. If `take` throws, they come again. */
  read(take: (batch: Omit<SourceBatch, 'source' | 'position'>, position: FilePosition) => void): boolean {
    if (this.#isFilling()) this.#extendBacklog();
    if (this.readTo < this.#backlogEnd) this.#skipWhatWasRead();
    const splitter = this.#splitter ?? new LineSplitter(this.position.encoding);
    const from = this.readTo;
    const backlog = from < this.#backlogEnd ? this.#backlog : undefined;
    const most = backlog ? Math.min(chunk.length, this.#backlogEnd - from) : chunk.length;
    const length = readSync(this.fd, chunk, 0, most, from);
    if (length === 0) return false;
    this.#splitter = undefined;
    splitter.skipped = 0;
    const lines = splitter.push(chunk.subarray(0, length));
    const position = this.#at(from + length - splitter.pendingBytes, splitter.encoding);
    const { size, mtimeMs } = fstatSync(this.fd);
    position.at = from + length < this.#backlogEnd ? backlog?.since : Math.min(Date.now(), mtimeMs + TICK);
    take({ lines, skipped: splitter.skipped, backlog, gap: this.gap, more: size - from >= 2 * chunk.length }, position);
    this.position = position;
    this.#splitter = splitter;
    this.gap = this.#backlog.first = false;
    return true;
  }

  /** A file that was emptied, and not rotated, may get its old lines back at any time. */
  #isFilling(): boolean {
    return Date.now() < this.#fillsUntil || (this.readTo === 0 && this.gap && this.#predecessor?.kept === false);
  }

  #extendBacklog(): void {
    const { size, mtimeMs } = fstatSync(this.fd);
    if (size <= this.#backlogEnd) return;
    const begins = this.#backlogEnd === 0;
    // After a rotation, a file that grows fast is only a busy log.
    if (begins) this.#fillLimit = Date.now() + (this.#predecessor?.kept ? FILL_PAUSE : LONGEST_FILL);
    if (this.#fillsUntil > 0 && (begins || size - this.#filledTo >= chunk.length)) {
      this.#filledTo = size;
      this.#fillsUntil = Math.min(this.#fillLimit, Date.now() + FILL_PAUSE);
    }
    this.#backlogEnd = size;
    this.#backlog.shift = clockShift(this.#linesBefore(size).lines, mtimeMs);
    this.#searched = false;
  }

  /** Goes on after the last bytes that were read of the predecessor. If they are not here, the lines' times decide. */
  #skipWhatWasRead(): void {
    if (!this.#predecessor || this.#searched) return;
    this.#searched = true;
    const { file, kept } = this.#predecessor;
    const { offset, at, encoding } = file.position;
    if (offset === 0) return;
    const found = findInCopy(this.fd, file.position, this.position.offset);
    if (found === undefined) {
      this.#backlog.readUntil = at && at - (kept ? ROTATION_OVERLAP : 0);
      return;
    }
    this.gap ||= this.readTo > 0;
    this.position = { ...this.#at(found, encoding), at };
    this.#splitter = this.#predecessor = this.#backlog.readUntil = undefined;
  }

  /** The whole lines in the last chunk before `size`, and where they end. */
  #linesBefore(size: number): { lines: string[]; end: number; encoding?: Encoding } {
    const start = new LineSplitter();
    start.push(bytesAt(this.fd, 0, 4));
    const from = Math.floor(Math.max(0, size - chunk.length + 2) / 2) * 2;
    const bytes = bytesAt(this.fd, from, size);
    const splitter = new LineSplitter(start.encoding);
    const lines = splitter.push(bytes).slice(from > 0 ? 1 : 0);
    return { lines, end: from + bytes.length - splitter.pendingBytes, encoding: start.encoding };
  }

  #at(offset: number, encoding?: Encoding): FilePosition {
    return { inode: this.inode, offset, head: headOf(this.fd, offset), tail: tailOf(this.fd, offset), encoding };
  }
}
