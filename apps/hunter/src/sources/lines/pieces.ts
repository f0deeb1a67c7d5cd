import { MAX_LINE_BYTES } from './splitter.ts';

/** Past either limit, the unfinished lines are given up. */
const MAX_STREAMS = 1000;
const MAX_HELD_BYTES = 64 * MAX_LINE_BYTES;
const MAX_NAME_LENGTH = 100;

/** A line whose start or middle is lost. */
const BROKEN = Symbol('broken');

/**
 * Joins the records into which a container runtime cuts a long line. A client chooses how each later piece starts, so
 * a line that cannot be had whole is dropped whole.
 */
export class Pieces {
  /** Lines that came to over 64 KB. */
  skipped = 0;
  readonly #unfinished = new Map<string, { text: string; bytes: number } | typeof BROKEN>();
  #heldBytes = 0;
  /** Set once records were missed: the only streams that are known to have ended a line since. */
  #sound: Set<string> | undefined;

  /** The whole line, once its last piece has come. `continues` says that this piece is known not to be the first. */
  join(name: string, piece: string, more: boolean, continues = false): string | undefined {
    if (this.#unfinished.size >= MAX_STREAMS || (this.#sound?.size ?? 0) >= MAX_STREAMS) this.missed();
    if (this.#heldBytes > MAX_HELD_BYTES) this.missed();
    const stream = name.slice(0, MAX_NAME_LENGTH);
    const doubtful = continues || this.#sound?.has(stream) === false;
    const held = this.#unfinished.get(stream) ?? (doubtful ? BROKEN : undefined);
    if (!held && !more) return piece;

    this.#unfinished.delete(stream);
    if (!more) this.#sound?.add(stream);
    if (held !== BROKEN) {
      this.#heldBytes -= held?.bytes ?? 0;
      const line = { text: (held?.text ?? '') + piece, bytes: (held?.bytes ?? 0) + Buffer.byteLength(piece) };
      if (line.bytes > MAX_LINE_BYTES) this.skipped++;
      else if (!more) return line.text;
      else {
        this.#unfinished.set(stream, line);
        this.#heldBytes += line.bytes;
        return undefined;
      }
    }
    if (more) this.#unfinished.set(stream, BROKEN);
    return undefined;
  }

  /** Records went unread, so the next one of any stream may be a tail. */
  missed(): void {
    this.#unfinished.clear();
    this.#heldBytes = 0;
    this.#sound = new Set();
  }

  /** What `restore` needs to tell tails from lines. It holds no log text. */
  save(): string {
    return JSON.stringify({ unfinished: [...this.#unfinished.keys()], sound: this.#sound && [...this.#sound] });
  }

  restore(saved: string): void {
    const { unfinished, sound }: { unfinished: string[]; sound?: string[] } = JSON.parse(saved);
    for (const stream of unfinished) this.#unfinished.set(stream, BROKEN);
    this.#sound = sound && new Set(sound);
  }
}
