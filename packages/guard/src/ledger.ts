const GENERATION = 50_000;

/**
 * Remembers something about the latest 50,000 to 100,000 tokens. A forgotten token would be as good as new, so all
 * that are no younger than one count as lapsed.
 */
export class Ledger<Entry extends { issued: number }> {
  #young = new Map<string, Entry>();
  #old = new Map<string, Entry>();
  #forgottenUpTo = 0;

  get(id: string): Entry | undefined {
    return this.#young.get(id) ?? this.#old.get(id);
  }

  /** Says whether the entry was taken. */
  add(id: string, entry: Entry): boolean {
    if (entry.issued <= this.#forgottenUpTo) return false;
    if (this.#young.size >= GENERATION) {
      for (const { issued } of this.#old.values()) this.#forgottenUpTo = Math.max(this.#forgottenUpTo, issued);
      this.#old = this.#young;
      this.#young = new Map();
    }
    this.#young.set(id, entry);
    return true;
  }
}
