import { createHash } from 'node:crypto';
import {
  closeSync,
  constants,
  type FSWatcher,
  fstatSync,
  openSync,
  readdirSync,
  readSync,
  statSync,
  watch,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { describeError } from '@bad-ips/core/process/user-error';
import { type Encoding, LineSplitter } from '../lines/splitter.ts';
import type { SourceSink } from './source.ts';

/** A daemon goes on writing to a renamed file until it is told to reopen it. */
const LINGER = 30_000;
const HEAD_LENGTH = 256;
const chunk = Buffer.allocUnsafe(64 * 1024);

interface Position {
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
class OpenFile {
  readonly fd: number;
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
    this.inode = stats.ino;
    this.position = this.#at(0);
  }

  get size(): number {
    return fstatSync(this.fd).size;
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
    const from = this.position.offset + splitter.pendingBytes;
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

/** Follows one path through rename, copytruncate and re-pointed links. It polls as well as watches. */
export class FileTail {
  error: string | undefined;
  readonly #path: string;
  readonly #sink: SourceSink;
  #current: OpenFile | undefined;
  /** Rotated away, oldest first. */
  #former: OpenFile[] = [];
  #watcher: FSWatcher | undefined;
  #fromEnd: boolean;
  #saved: Position | undefined;
  #next: NodeJS.Immediate | undefined;

  constructor(path: string, sink: SourceSink, fromEnd: boolean) {
    this.#path = path;
    this.#sink = sink;
    this.#fromEnd = fromEnd;
    this.#saved = JSON.parse(sink.savedPosition(path) ?? 'null') ?? undefined;
    this.poll();
  }

  poll(): void {
    try {
      this.#notice();
      this.error = undefined;
    } catch (error) {
      this.error = describeError(error).replace(`${this.#path}: `, '');
      // A file that is merely unreadable for now is not new when it opens.
      this.#fromEnd &&= !this.error.startsWith('no such');
    }
    try {
      if ([...this.#former, this.#current].some((file) => file && this.#read(file))) this.#pollSoon();
    } catch (error) {
      this.error = describeError(error);
    }
    for (const file of this.#former) if ((file.closeAt ?? 0) < Date.now()) closeSync(file.fd);
    this.#former = this.#former.filter((file) => (file.closeAt ?? 0) >= Date.now());
  }

  close(): void {
    clearImmediate(this.#next);
    this.#watcher?.close();
    for (const file of [...this.#former, this.#current]) if (file) closeSync(file.fd);
    this.#former = [];
    this.#current = undefined;
  }

  #pollSoon(): void {
    this.#next ??= setImmediate(() => {
      this.#next = undefined;
      this.poll();
    });
  }

  #read(file: OpenFile): boolean {
    return file.read((lines, skipped, backlog, position) => {
      // Once the new file is being read, the saved position stays with it.
      const saved = file === this.#current || !this.#current?.position.offset ? position : this.#current.position;
      this.#sink.take({ source: this.#path, lines, skipped, backlog, position: JSON.stringify(saved) });
      if (file.closeAt) file.closeAt = Date.now() + LINGER;
    });
  }

  #notice(): void {
    const old = this.#current;
    if (old?.inode === statSync(this.#path).ino) {
      if (old.holds(old.position)) return;
      this.#finishCopy(old.position);
      old.restart();
      return;
    }
    const file = new OpenFile(this.#path);
    this.#current = file;
    this.#watch();
    if (old) this.#retire(old);
    else if (this.#saved && file.holds(this.#saved) && this.#saved.inode === file.inode) file.resume(this.#saved);
    else if (this.#saved) {
      this.#finishCopy(this.#saved);
      file.backlogEnd = file.size;
    } else if (this.#fromEnd) {
      file.skipToEnd();
      this.#sink.take({
        source: this.#path,
        lines: [],
        skipped: 0,
        backlog: false,
        position: JSON.stringify(file.position),
      });
    }
  }

  #retire(file: OpenFile): void {
    file.closeAt = Date.now() + LINGER;
    this.#former.push(file);
  }

  /** Looks beside the path for the renamed file or the copy that holds what we had not read yet. */
  #finishCopy(position: Position): void {
    const [folder, name] = [dirname(this.#path), basename(this.#path)];
    for (const sibling of readdirSync(folder).filter((each) => each !== name && each.startsWith(name))) {
      const path = join(folder, sibling);
      if (!statSync(path, { throwIfNoEntry: false })?.isFile()) continue;
      const file = new OpenFile(path);
      if (position.offset > 0 ? file.holds(position) : file.inode === position.inode) {
        file.resume(position);
        this.#retire(file);
        return;
      }
      closeSync(file.fd);
    }
  }

  #watch(): void {
    this.#watcher?.close();
    try {
      this.#watcher = watch(this.#path, () => this.#pollSoon()).on('error', () => {});
    } catch {
      // With no inotify watch left, polling does it alone.
    }
  }
}
