import type { Finding } from '@bad-ips/core/protocol/finding';
import type { LineReader } from '@bad-ips/hunter/api/detection';
import type { LogInput } from './input.ts';

export interface Log {
  input: LogInput;
  reader: LineReader;
  /** Sees each of this log's findings. */
  watch: { see(finding: Finding): void };
}

export interface FindingSink {
  take(finding: Finding, at: number): void;
  /** Called between batches of lines. Reading waits for a promise. */
  pause(): Promise<unknown> | undefined;
}

/** A log, read as far as its next finding. */
class Cursor {
  finding: Finding | undefined;
  /** A line without a time is as old as the one before. */
  at = Number.NaN;
  readonly #reader: LineReader;
  readonly #watch: Log['watch'];
  readonly #batches: AsyncGenerator<string[], void>;
  readonly #started = Date.now();
  #lines: string[] = [];
  #index = 0;

  constructor({ input, reader, watch }: Log) {
    this.#watch = watch;
    this.#reader = reader;
    this.#batches = input.batches(() => reader.pieces.missed());
  }

  /** Hands over findings up to the time `limit`, and holds the first that is later. */
  async advance(limit: number, sink: FindingSink): Promise<void> {
    if (this.finding) sink.take(this.finding, this.at);
    this.finding = undefined;
    while (!this.#drain(limit, sink)) {
      const { value } = await this.#batches.next();
      if (!value) return;
      this.#lines = value;
      this.#index = 0;
      await sink.pause();
    }
  }

  #drain(limit: number, sink: FindingSink): boolean {
    const reader = this.#reader;
    const lines = this.#lines;
    for (let i = this.#index; i < lines.length; i++) {
      const finding = reader.read(lines[i] as string);
      if (finding === undefined) continue;
      this.#watch.see(finding);
      const at = reader.time() ?? (this.at || this.#started);
      this.at = at;
      if (at <= limit) sink.take(finding, at);
      else {
        this.finding = finding;
        this.#index = i + 1;
        return true;
      }
    }
    this.#index = lines.length;
    return false;
  }
}

/** Reads several logs side by side, in the order of their own clocks. */
export async function mergeLogs(logs: readonly Log[], sink: FindingSink): Promise<void> {
  let cursors = logs.map((log) => new Cursor(log));
  for (const cursor of cursors) await cursor.advance(Number.NEGATIVE_INFINITY, sink);
  for (;;) {
    cursors = cursors.filter(({ finding }) => finding).sort((a, b) => a.at - b.at);
    const [first, second] = cursors;
    if (!first) return;
    await first.advance(second?.at ?? Number.POSITIVE_INFINITY, sink);
  }
}
