import { describeError } from '@bad-ips/core/text/user-error';
import type { FollowerOptions } from '../source.ts';

/** Messages that come within this time are handed on together. */
const GATHERING = 3;
/** A turn takes in up to this many, which makes 20,000 and 20 MB a second. */
const TURN = 100;
const MOST_MESSAGES = 2000;
const MOST_BYTES = 2 * 1024 * 1024;
const PRIORITY = /^<(?:\d\d?|1[0-8]\d|19[01])>/;

/** A line of a listener is its sender's address, a space and the message. */
export function splitSender(line: string): [sender: string, message: string] {
  const space = line.indexOf(' ');
  return [line.slice(0, space), line.slice(space + 1)];
}

/** Holds one listener's messages until they are handed on, and limits their rate. */
export class Inbox {
  /** Why messages cannot be handed on, while they cannot. */
  error: string | undefined;
  readonly #source: string;
  readonly #options: FollowerOptions;
  /** By sender, since each has a clock of its own. */
  readonly #lines = new Map<string, string[]>();
  readonly #waiting = new Set<{ resume(): void }>();
  #messages = 0;
  #bytes = 0;
  #timer: NodeJS.Timeout | undefined;
  #gathering: NodeJS.Timeout | undefined;

  constructor(source: string, options: FollowerOptions) {
    this.#source = source;
    this.#options = options;
  }

  get isFull(): boolean {
    return this.#messages >= MOST_MESSAGES || this.#bytes >= MOST_BYTES;
  }

  add(sender: string, message: Buffer): void {
    // A line break inside a message is a client's, and must not start a line. rsyslog writes it the same way.
    const text = message.toString().replaceAll('\0', '').trimEnd().replaceAll('\n', '#012');
    if (PRIORITY.test(text)) {
      const lines = this.#lines.get(sender) ?? [];
      lines.push(`${sender} ${text}`);
      this.#lines.set(sender, lines);
    } else this.#options.news.refuse(this.#source, sender, 'a message does not start with <PRI>');
    this.#messages++;
    this.#bytes += message.length;
    this.#gathering ??= setTimeout(() => this.#handOnUnlessHeld(), GATHERING);
    this.#timer ??= setTimeout(() => this.#takeTurn(), TURN);
  }

  /** While the inbox is full, the sender keeps the rest. */
  slow(stream: { pause(): void; resume(): void }): void {
    if (!this.isFull) return;
    stream.pause();
    this.#waiting.add(stream);
  }

  close(): void {
    clearTimeout(this.#timer);
    clearTimeout(this.#gathering);
    this.#handOn();
  }

  #handOnUnlessHeld(): void {
    clearTimeout(this.#gathering);
    this.#gathering = undefined;
    if (!this.#options.isHeld()) this.#handOn();
  }

  #takeTurn(): void {
    this.#handOnUnlessHeld();
    if (this.#lines.size > 0) {
      this.#timer?.refresh();
      return;
    }
    this.#timer = undefined;
    this.#messages = this.#bytes = 0;
    for (const stream of this.#waiting) stream.resume();
    this.#waiting.clear();
  }

  #handOn(): void {
    try {
      for (const [sender, lines] of this.#lines) {
        this.#options.sink.take({ source: this.#source, lines, skipped: 0, position: 'null' });
        this.#lines.delete(sender);
      }
      this.error = undefined;
    } catch (error) {
      this.error = describeError(error);
    }
  }
}
