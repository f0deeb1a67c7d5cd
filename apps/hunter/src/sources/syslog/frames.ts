import { MAX_LINE_BYTES } from '../lines/splitter.ts';

const [NUL, LF, CR, LESS_THAN] = [0, 10, 13, 60];
const LENGTH = /^([1-9]\d{0,4})( |$)/;
const LONGEST_HEADER = 6;

/** Cuts a TCP stream into syslog messages, each counted or ended by LF or NUL, as RFC 6587 has it. */
export class Frames {
  #buffer = Buffer.alloc(0);
  #length = 0;
  /** The unfinished message is known to hold no end before here, so one that trickles in is searched once. */
  #searched = 0;

  /** Throws on a bad frame. What follows one may be a client's own text, so the stream must then be given up. */
  push(chunk: Buffer, take: (message: Buffer) => void): void {
    if (this.#length + chunk.length > this.#buffer.length) {
      this.#buffer = Buffer.concat([this.#buffer.subarray(0, this.#length)], 2 * this.#length + chunk.length);
    }
    this.#length += chunk.copy(this.#buffer, this.#length);
    const bytes = this.#buffer.subarray(0, this.#length);
    let at = 0;
    while (at < bytes.length) {
      const first = bytes[at];
      if (first === LF || first === CR || first === NUL) {
        at++;
        continue;
      }
      const frame = first === LESS_THAN ? this.#ended(bytes, at) : this.#counted(bytes, at);
      if (!frame) break;
      take(bytes.subarray(...frame));
      at = frame[1];
    }
    if (at > 0) this.#length = bytes.copy(this.#buffer, 0, at);
  }

  #ended(bytes: Buffer, start: number): [number, number] | undefined {
    let end = start + this.#searched;
    while (end < bytes.length && bytes[end] !== LF && bytes[end] !== NUL) end++;
    if (end - start > MAX_LINE_BYTES) throw new Error('a message is over 64 KB');
    this.#searched = end < bytes.length ? 0 : end - start;
    return end < bytes.length ? [start, end] : undefined;
  }

  #counted(bytes: Buffer, at: number): [number, number] | undefined {
    const [header, digits, space] = LENGTH.exec(bytes.toString('latin1', at, at + LONGEST_HEADER)) ?? [];
    if (!header) throw new Error('a frame starts with neither <PRI> nor a length of up to 5 digits');
    if (Number(digits) > MAX_LINE_BYTES) throw new Error('a message is over 64 KB');
    const start = at + header.length;
    const end = start + Number(digits);
    return space && end <= bytes.length ? [start, end] : undefined;
  }
}
