import type { Log } from './merge.ts';

const INTERVAL = 200;
const CLEAR_LINE = '\r\x1b[K';

/** One line on a terminal's standard error, once a scan has taken long enough to need it. */
export class Progress {
  readonly #logs: readonly Log[];
  #next = process.stderr.isTTY ? performance.now() + INTERVAL : Number.POSITIVE_INFINITY;
  #shown = false;

  constructor(logs: readonly Log[]) {
    this.#logs = logs;
  }

  show(): void {
    if (performance.now() < this.#next) return;
    this.#next = performance.now() + INTERVAL;
    this.#shown = true;
    let [lines, read, size] = [0, 0, 0];
    for (const { input, reader } of this.#logs) {
      lines += reader.lines;
      read += input.bytesRead;
      size += input.size;
    }
    const share = read <= size ? ` (${Math.floor((100 * read) / Math.max(size, 1))}%)` : '';
    process.stderr.write(`${CLEAR_LINE}Read ${lines} lines${share}`);
  }

  clear(): void {
    if (this.#shown) process.stderr.write(CLEAR_LINE);
  }
}
