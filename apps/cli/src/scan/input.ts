import { closeSync, existsSync, fstatSync, openSync, readSync } from 'node:fs';
import { describeError, UserError } from '@bad-ips/core/text/user-error';
import { LineSplitter, PACKED, unpacked } from '@bad-ips/hunter/api/detection';

/** No more than the longest line, so that a skipped line is always the first of its batch. */
const CHUNK = 64 * 1024;

/** The bytes that tell a file's compression and encoding. */
const SIGNATURE = 8;

const UNREADABLE: [magic: string, advice: string][] = [
  ['PK\x03\x04', 'is a zip archive; unpack it first'],
  ['LPKSHHRH', 'is a binary journal; use journalctl --file FILE -o json | bad_ips scan -'],
];

function refuseUnreadable(head: Buffer): void {
  const start = head.toString('latin1', 0, SIGNATURE);
  const advice = UNREADABLE.find(([magic]) => start.startsWith(magic))?.[1];
  if (advice) throw new UserError(advice);
}

/** A log to replay: a file, or `-` for standard input, plain or compressed. */
export class LogInput {
  readonly name: string;
  /** In bytes; 0 if unknown. */
  readonly size: number;
  bytesRead = 0;
  readonly #splitter = new LineSplitter();
  readonly #fd: number | undefined;

  constructor(name: string) {
    this.name = name;
    this.#fd = name === '-' ? undefined : openSync(name, 'r');
    const stats = fstatSync(this.#fd ?? 0);
    if (stats.isDirectory()) throw new UserError(`${name}: is a folder; name the logs in it`);
    this.size = stats.size;
  }

  /** Lines over 64 KB so far. */
  get skipped(): number {
    return this.#splitter.skipped;
  }

  /** `missed` is called before a batch that does not follow on from the last. */
  async *batches(missed: () => void): AsyncGenerator<string[], void> {
    // Docker rotates its files between the pieces of a line too.
    if (/\.log\.\d+$/.test(this.name.replace(PACKED, '')) || existsSync(`${this.name}.1`)) missed();
    let hadNewline = false;
    let isFirst = true;
    try {
      for await (const chunk of unpacked(this.#chunks())) {
        if (isFirst) refuseUnreadable(chunk);
        isFirst = false;
        const { skipped } = this;
        const lines = this.#splitter.push(chunk);
        if (this.skipped > skipped) missed();
        hadNewline ||= lines.length > 0;
        yield lines;
      }
    } catch (error) {
      throw new UserError(`${this.name}: ${describeError(error)}`);
    }
    // Only a file without any newline has its lines end in CR. Elsewhere a CR may be a client's.
    yield this.#splitter.flush().flatMap((line) => (hadNewline ? line : line.split('\r')));
  }

  /** A file's chunks share one buffer. */
  async *#chunks(): AsyncGenerator<Buffer, void> {
    if (this.#fd === undefined) {
      for await (const chunk of process.stdin) {
        this.bytesRead += chunk.length;
        yield chunk;
      }
      return;
    }
    const buffer = Buffer.allocUnsafe(CHUNK);
    for (let kept = 0, length = 1; length > 0; ) {
      length = readSync(this.#fd, buffer, kept, CHUNK - kept, null);
      this.bytesRead += length;
      // A chunk that ends with a line spares the splitter from joining it to the next.
      const filled = kept + length;
      const lastLine = length > 0 ? buffer.lastIndexOf(10, filled - 1) + 1 : 0;
      const end = lastLine < SIGNATURE ? filled : lastLine;
      if (end > 0) yield buffer.subarray(0, end);
      kept = buffer.copy(buffer, 0, end, filled);
    }
    closeSync(this.#fd);
  }
}
