import { createHash } from 'node:crypto';
import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs';
import { type Encoding, LineSplitter } from '../lines/splitter.ts';

const HEAD_LENGTH = 256;
const chunk = Buffer.allocUnsafe(64 * 1024);

export interface Position {
  inode: number;
  offset: number;
  /** A digest of the first bytes, which tells a truncated and refilled file from the one that we were reading. */
  head: string;
  encoding?: Encoding;
}

function headOf(fd: number, offset: number): string {
  const length = readSync(fd, chunk, 0, Math.min(offset, HEAD_LENGTH), 0);
  return createHash('sha256').update(chunk.subarray(0, length)).digest('base64url').slice(0, 16);
}

/** One open file, whatever it is called by now. */
export class OpenFile {
  readonly fd: number;
  readonly device: number;
  readonly inode: number;
  position: Position;
  /** Bytes up to here were written while we were not running. */
  backlogEnd = 0;
  closeAt: number | undefined;
  #splitter: LineSplitter | undefined;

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

  /** The position, and the unfinished line after it. */
  get readTo(): number {
    return this.position.offset + (this.#splitter?.pendingBytes ?? 0);
  }

  holds({ offset, head }: Position): boolean {
    return this.size >= offset && headOf(this.fd, offset) === head;
  }

  resume(position: Position): void {
    this.position = { ...position, inode: this.inode };
    this.backlogEnd = this.size;
  }

  skipToEnd(): void {
    const splitter = new LineSplitter();
    splitter.push(chunk.subarray(0, readSync(this.fd, chunk, 0, 4, 0)));
    // The tail of a half-written line must not pass for a line, so start where that line does.
    const from = Math.floor(Math.max(0, this.size - chunk.length + 2) / 2) * 2;
    const length = readSync(this.fd, chunk, 0, chunk.length, from);
    const tail = new LineSplitter(splitter.encoding);
    tail.push(chunk.subarray(0, length));
    this.position = this.#at(from + length - tail.pendingBytes, splitter.encoding);
  }

  restart(): void {
    this.position = this.#at(0);
    this.#splitter = undefined;
    this.backlogEnd = 0;
  }

  /** Hands one chunk's lines to `take`, and says whether there was one. If `take` throws, they come again. */
  read(take: (lines: string[], skipped: number, backlog: boolean, position: Position) => void): boolean {
    const splitter = this.#splitter ?? new LineSplitter(this.position.encoding);
    const from = this.readTo;
    const backlog = from < this.backlogEnd;
    const length = readSync(
      this.fd,
      chunk,
      0,
      backlog ? Math.min(chunk.length, this.backlogEnd - from) : chunk.length,
      from,
    );
    if (length === 0) return false;
    this.#splitter = undefined;
    splitter.skipped = 0;
    const lines = splitter.push(chunk.subarray(0, length));
    const position = this.#at(from + length - splitter.pendingBytes, splitter.encoding);
    take(lines, splitter.skipped, backlog, position);
    this.position = position;
    this.#splitter = splitter;
    return true;
  }

  #at(offset: number, encoding?: Encoding): Position {
    return { inode: this.inode, offset, head: headOf(this.fd, offset), encoding };
  }
}
