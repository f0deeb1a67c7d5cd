import { closeSync, existsSync, type FSWatcher, readdirSync, type Stats, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { describeError } from '@bad-ips/core/text/user-error';
import { OpenFile, type Predecessor } from './open-file.ts';
import type { FilePosition } from './position.ts';
import { bookmark, type SourceSink } from './source.ts';
import { tryWatch } from './watch.ts';

/** A daemon goes on writing to a renamed file until it is told to reopen it. */
const LINGER = 30_000;

interface TailOptions {
  sink: SourceSink;
  isHeld(): boolean;
  /** Skips what the file holds already, unless a position is saved. */
  fromEnd: boolean;
  /** The path of the tail that has this file open, if any has. */
  readerOf(file: Stats): string | undefined;
  /** The position in a followed file of which this one is a copy, if there is any. */
  originalOf(file: OpenFile): FilePosition | undefined;
}

/** Follows one path through rename, copytruncate and re-pointed links. It polls as well as watches. */
export class FileTail {
  error: string | undefined;
  /** Set while the path leads to a file that is read under this other path. */
  sameAs: string | undefined;
  readonly #path: string;
  readonly #readerOf: TailOptions['readerOf'];
  readonly #originalOf: TailOptions['originalOf'];
  readonly #sink: SourceSink;
  readonly #isHeld: () => boolean;
  #current: OpenFile | undefined;
  /** Rotated away, oldest first. */
  #former: OpenFile[] = [];
  #watcher: FSWatcher | undefined;
  #fromEnd: boolean;
  #saved: FilePosition | undefined;
  /** The inode that was left to another tail. */
  #yielded: number | undefined;
  #activeAt = Date.now();
  #next: NodeJS.Immediate | undefined;

  constructor(path: string, { sink, isHeld, fromEnd, readerOf, originalOf }: TailOptions) {
    this.#path = path;
    this.#sink = sink;
    this.#isHeld = isHeld;
    this.#fromEnd = fromEnd;
    this.#readerOf = readerOf;
    this.#originalOf = originalOf;
    this.#saved = JSON.parse(sink.savedPosition(path) ?? 'null') ?? undefined;
    this.poll();
  }

  poll(): void {
    try {
      this.#notice();
      this.#activeAt = Date.now();
      this.error = undefined;
    } catch (error) {
      this.error = describeError(error).replace(`${this.#path}: `, '');
      // A file that is merely unreadable for now is not new when it opens.
      this.#fromEnd &&= !this.error.startsWith('no such');
    }
    if (this.#isHeld()) return;
    try {
      if ([...this.#former, this.#current].some((file) => file && this.#read(file))) this.#pollSoon();
    } catch (error) {
      this.error = describeError(error);
    }
    for (const file of this.#former) if ((file.closeAt ?? 0) < Date.now()) closeSync(file.fd);
    this.#former = this.#former.filter((file) => (file.closeAt ?? 0) >= Date.now());
  }

  get position(): FilePosition | undefined {
    return this.#current?.position;
  }

  has({ dev, ino }: Stats): boolean {
    return [...this.#former, this.#current].some((file) => file?.inode === ino && file.device === dev);
  }

  /** Nothing is left to read in a file of this size, nor in any that was rotated away. */
  hasRead(size: number): boolean {
    return this.#former.length === 0 && this.#current?.readTo === size;
  }

  /** The path has led nowhere for a while, and nothing more was written to the file that it named. */
  isSpent(): boolean {
    return Date.now() - this.#activeAt > LINGER;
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
    return file.read((batch, position) => {
      // Once the new file is being read, the saved position stays with it.
      const saved = file === this.#current || !this.#current?.position.offset ? position : this.#current.position;
      this.#sink.take({ source: this.#path, ...batch, position: JSON.stringify(saved) });
      this.#activeAt = Date.now();
      if (file.closeAt) file.closeAt = Date.now() + LINGER;
    });
  }

  #notice(): void {
    const old = this.#current;
    const stats = statSync(this.#path);
    if (old?.inode === stats.ino && old.device === stats.dev) {
      if (old.holds(old.position)) return;
      const copy = this.#finishCopy(old.position);
      old.begin({ file: copy ?? { position: old.position }, kept: copy !== undefined, cut: true });
      return;
    }
    if (old) this.#retire(old);
    this.#current = undefined;
    const reader = this.#readerOf(stats);
    this.sameAs = reader === this.#path ? undefined : reader;
    if (this.sameAs) this.#yielded = stats.ino;
    else this.#open(stats, old && { file: old, kept: !old.isDeleted, cut: false });
    // Whatever file the path leads to after this one is new.
    this.#saved = undefined;
    this.#fromEnd = false;
  }

  #open({ dev, ino }: Stats, predecessor: Predecessor | undefined): void {
    const returned = this.#former.find(({ inode, device }) => inode === ino && device === dev);
    const file = returned ?? new OpenFile(this.#path);
    const readByAnother = this.#yielded === ino;
    this.#current = file;
    this.#yielded = undefined;
    this.#watcher?.close();
    this.#watcher = tryWatch(this.#path, () => this.#pollSoon());
    if (returned) {
      this.#former = this.#former.filter((each) => each !== file);
      file.closeAt = undefined;
    } else if (this.#saved && file.holds(this.#saved) && this.#saved.inode === file.inode) file.resume(this.#saved);
    else if (this.#saved) {
      const copy = this.#finishCopy(this.#saved);
      file.begin(
        { file: copy ?? { position: this.#saved }, kept: copy !== undefined, cut: !copy },
        copy && this.#saved.at,
      );
    } else if (this.#fromEnd || readByAnother) {
      const leadIn = file.skipToEnd();
      const gap = file.gap || this.#mayStartInLine();
      this.#sink.take({ ...bookmark(this.#path, file.position), gap, leadIn });
      file.gap = false;
    } else if (predecessor) file.begin(predecessor);
    else {
      const position = this.#originalOf(file);
      file.begin(position && { file: { position }, kept: false, cut: true });
      file.gap ||= this.#mayStartInLine();
    }
  }

  /** Docker rotates its files between the pieces of a line too. */
  #mayStartInLine(): boolean {
    return existsSync(`${this.#path}.1`);
  }

  #retire(file: OpenFile): void {
    file.closeAt = Date.now() + LINGER;
    this.#former.push(file);
  }

  /** Looks beside the path for the renamed file or the copy that holds what we had not read yet. */
  #finishCopy(position: FilePosition): OpenFile | undefined {
    const [folder, name] = [dirname(this.#path), basename(this.#path)];
    for (const sibling of readdirSync(folder).filter((each) => each !== name && each.startsWith(name))) {
      const path = join(folder, sibling);
      if (!statSync(path, { throwIfNoEntry: false })?.isFile()) continue;
      const file = new OpenFile(path);
      if (position.offset > 0 ? file.holds(position) : file.inode === position.inode) {
        file.resume(position);
        this.#retire(file);
        return file;
      }
      closeSync(file.fd);
    }
    return undefined;
  }
}
