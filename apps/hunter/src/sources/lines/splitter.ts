import { isAscii } from 'node:buffer';

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be';

export const MAX_LINE_BYTES = 64 * 1024;
const NOTHING = Buffer.alloc(0);
const CARRIAGE_RETURN = 13;
const BYTE_ORDER_MARK = 0xfeff;

/** By the byte-order mark, or by the zero bytes of ASCII text. A run of zeros is a hole in a file, not UTF-16. */
function detectEncoding([a, b, c, d]: Buffer): Encoding {
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return 'utf-16le';
  return (a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d) ? 'utf-16be' : 'utf-8';
}

/** Cuts a stream of bytes into decoded lines. It keeps no reference to a chunk, so the caller may reuse its buffer. */
export class LineSplitter {
  /** Undefined until the first bytes tell. Whoever resumes in the middle of a file passes it back in. */
  encoding: Encoding | undefined;
  /** Lines that were over 64 KB. */
  skipped = 0;
  #rest: Buffer = NOTHING;
  /** Bytes of the unfinished line that were let go. */
  #dropped = 0;
  #tooLong = false;

  constructor(encoding?: Encoding) {
    this.encoding = encoding;
  }

  /** Bytes pushed that are not yet in a returned or skipped line. */
  get pendingBytes(): number {
    return this.#dropped + this.#rest.length;
  }

  push(chunk: Buffer): string[] {
    // Finishing the last chunk's line by itself spares a copy of this whole chunk.
    const cut = this.#rest.length > 0 && this.encoding === 'utf-8' ? chunk.indexOf(10) + 1 : 0;
    return cut > 0 ? this.#take(chunk.subarray(cut), this.#take(chunk.subarray(0, cut), [])) : this.#take(chunk, []);
  }

  #take(chunk: Buffer, lines: string[]): string[] {
    const bytes = this.#rest.length > 0 ? Buffer.concat([this.#rest, chunk]) : chunk;
    if (bytes.length >= 4) this.encoding ??= detectEncoding(bytes);
    const end = this.#endOfLastLine(bytes);
    if (end > 0) this.#split(bytes.subarray(0, end), lines);
    this.#keep(bytes.subarray(end));
    return lines;
  }

  /** The last line, if the input ended without a newline. */
  flush(): string[] {
    const rest = this.#rest;
    this.#rest = NOTHING;
    if (rest.length + this.#dropped === 0) return [];
    this.encoding ??= detectEncoding(rest);
    return this.#split(rest, []).filter(Boolean);
  }

  get #unit(): number {
    return this.encoding === 'utf-16le' || this.encoding === 'utf-16be' ? 2 : 1;
  }

  #endOfLastLine(bytes: Buffer): number {
    if (this.#unit === 1) return bytes.lastIndexOf(10) + 1;
    const newline = this.encoding === 'utf-16le' ? 0x000a : 0x0a00;
    let end = bytes.length & ~1;
    while (end > 0 && bytes.readUInt16LE(end - 2) !== newline) end -= 2;
    return end;
  }

  #keep(rest: Buffer): void {
    let start = 0;
    if (rest.length > (MAX_LINE_BYTES + 1) * this.#unit) {
      // copytruncate leaves a hole of zeros in front of a good line.
      while (start < rest.length && rest[start] === 0) start++;
      if (rest.length - start > MAX_LINE_BYTES * this.#unit) {
        this.#tooLong = true;
        start = rest.length;
      }
      start -= start % this.#unit;
    }
    this.#dropped += start;
    this.#rest = start === rest.length ? NOTHING : Buffer.from(rest.subarray(start));
  }

  #decode(bytes: Buffer): string {
    if (this.#unit === 2) return new TextDecoder(this.encoding).decode(bytes);
    return bytes.toString(isAscii(bytes) ? 'latin1' : 'utf8');
  }

  #split(bytes: Buffer, lines: string[]): string[] {
    let text = this.#decode(bytes);
    if (text.includes('\0')) text = text.replace(/\0+/g, '');
    const plain = !text.includes('\r') && !text.includes('\uFEFF');
    let start = 0;
    do {
      let newline = text.indexOf('\n', start);
      if (newline < 0) newline = text.length;
      let end = newline;
      while (!plain && end > start && text.charCodeAt(end - 1) === CARRIAGE_RETURN) end--;
      // Files that were joined with `cat` have a mark in the middle.
      if (!plain && end > start && text.charCodeAt(start) === BYTE_ORDER_MARK) start++;
      if (this.#tooLong || end - start > MAX_LINE_BYTES) this.skipped++;
      else lines.push(text.slice(start, end));
      this.#tooLong = false;
      start = newline + 1;
    } while (start < text.length);
    this.#dropped = 0;
    return lines;
  }
}
