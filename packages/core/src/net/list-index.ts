import { parsePrefix } from './prefix.ts';
import { PrefixTable } from './prefix-table.ts';

interface Part {
  key: string;
  /** Canonical. */
  prefixes: readonly string[];
}

/** Finds the parts of lists that hold an address. Replacing one part costs the same however many others there are. */
export class ListIndex<Held extends Part> {
  readonly #parts = new Map<string, Held>();
  readonly #holders = new Map<string, Held[]>();
  /** Most entries are single IPv4 addresses, which their text finds. This has the rest. */
  readonly #wider = new PrefixTable<Held[]>();

  constructor(parts: Iterable<Held> = []) {
    for (const part of parts) this.set(part.key, part);
  }

  /** Puts or removes a part, and gives the one before. */
  set(key: string, part: Held | undefined): Held | undefined {
    const before = this.#parts.get(key);
    if (part) this.#parts.set(key, part);
    else this.#parts.delete(key);
    for (const prefix of before?.prefixes ?? [])
      this.#hold(
        prefix,
        this.exactly(prefix).filter((each) => each !== before),
      );
    if (part) for (const prefix of part.prefixes) this.#hold(prefix, this.exactly(prefix).concat(part));
    return before;
  }

  parts(): Iterable<Held> {
    return this.#parts.values();
  }

  /** The parts that name this very prefix. */
  exactly(prefix: string): readonly Held[] {
    return this.#holders.get(prefix) ?? [];
  }

  /** The parts that hold a canonical address, or a prefix around it. */
  holding(address: string): readonly Held[] {
    if (this.#parts.size === 0) return [];
    const found = [...this.exactly(address)];
    this.#wider.lookup(address, (holders) => {
      found.push(...holders);
      return false;
    });
    return found;
  }

  #hold(text: string, holders: Held[]): void {
    if (holders.length > 0) this.#holders.set(text, holders);
    else this.#holders.delete(text);
    const prefix = /[/:]/.test(text) ? parsePrefix(text) : undefined;
    if (prefix) this.#wider.set(prefix, holders.length > 0 ? holders : undefined);
  }
}
