import type { Finding } from '@bad-ips/core/protocol/finding';
import { TRAIT } from '@bad-ips/core/protocol/traits';
import { detached } from '@bad-ips/core/text/detached';
import { type Container, containerOfEntry } from '../sources/containers.ts';
import { splitSender } from '../sources/syslog/inbox.ts';
import { LineReader, type ReaderSetup } from './reader.ts';

/** Past this many, the writer that has been quiet for longest loses its process state. */
const MOST_WRITERS = 1000;

/** Reads a log of many writers. Each has a reader of its own, so that none can speak as another. */
class SharedLogReader extends LineReader {
  readonly #readers = new Map<string, LineReader>();
  /** That of the line just read, unless it was the host's. */
  protected current: LineReader | undefined;

  protected readAs(writer: string, setup: () => ReaderSetup, line: string): Finding | undefined {
    const reader = this.#readers.get(writer) ?? new LineReader(setup());
    if (reader !== this.current) {
      this.#readers.delete(writer);
      this.#readers.set(detached(writer), reader);
      if (this.#readers.size > MOST_WRITERS) this.#readers.delete(this.#readers.keys().next().value ?? '');
    }
    this.current = reader;
    const before = reader.recognised;
    const finding = reader.read(line);
    this.recognised += reader.recognised - before;
    return finding;
  }

  override time(): number | undefined {
    return this.current ? this.current.time() : super.time();
  }

  override line(): string {
    return this.current ? this.current.line() : super.line();
  }
}

export class JournalReader extends SharedLogReader {
  readonly #setupOf: (container: Container) => ReaderSetup;

  constructor(host: ReaderSetup, setupOf: (container: Container) => ReaderSetup) {
    super(host);
    this.#setupOf = setupOf;
  }

  override read(line: string): Finding | undefined {
    const container = containerOfEntry(line);
    if (!container || container.writer === 'user') this.current = undefined;
    if (!container) return super.read(line);
    this.lines++;
    if (container.writer === 'user') return undefined;
    const setup = (): ReaderSetup => this.#setupOf(container.describe());
    if (container.writer === 'container') return this.readAs(container.id, setup, line);
    // Pieces are joined here, where they are saved with the journal's position.
    this.pass(line);
    const { isPiece, text, time = 0 } = this.trace.entry;
    const whole = isPiece
      ? JSON.stringify({ MESSAGE: text, _UID: '0', CONTAINER_ID: container.id, __REALTIME_TIMESTAMP: time * 1000 })
      : line;
    return this.readAs(container.id, setup, whole);
  }
}

export class SyslogReader extends SharedLogReader {
  readonly #newSetup: () => ReaderSetup;
  readonly #isForgeable: boolean;

  constructor(newSetup: () => ReaderSetup, isForgeable: boolean) {
    super(newSetup());
    this.#newSetup = newSetup;
    this.#isForgeable = isForgeable;
  }

  override read(line: string): Finding | undefined {
    this.lines++;
    const [sender, message] = splitSender(line);
    const finding = this.readAs(sender, this.#newSetup, message);
    if (!finding || !this.#isForgeable) return finding;
    // Nor may a forged request add to the traffic totals, or pass its address off as a reader's.
    const traits = finding.traits & ~(TRAIT.reader | TRAIT.accepted);
    return { ...finding, traits, forgeable: true, request: undefined };
  }
}
