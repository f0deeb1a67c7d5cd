import type { ActiveDetector } from './compile.ts';
import { Pattern } from './pattern.ts';

/** Tells which application wrote a line, with one pattern for all of them. */
export class ApplicationIndex {
  readonly #detectors: readonly ActiveDetector[];
  #any: RegExp | undefined;

  constructor(detectors: readonly ActiveDetector[]) {
    this.#detectors = detectors.filter(({ definition }) => definition.application);
  }

  bySignature(text: string, at: number): ActiveDetector | undefined {
    if (this.#detectors.length === 0) return undefined;
    this.#any ??= this.#joinSignatures();
    this.#any.lastIndex = at;
    return this.#any.test(text) ? this.#detectors.find(({ signature }) => signature?.match(text, at)) : undefined;
  }

  /** Many applications log under the name of their interpreter or start script. */
  byUnit(unit: string): ActiveDetector | undefined {
    const name = unit.replace(/(?:@.*)?\.service$/, '');
    return this.#detectors.find(({ definition }) => definition.units.includes(name));
  }

  #joinSignatures(): RegExp {
    const sources = this.#detectors.flatMap(({ definition }) => definition.signature?.source ?? []);
    const any = sources.join('|').replace(/\(\?<\w+>/g, '(');
    // Most untagged lines are an access log's, and their start rules out all signatures at once.
    return new Pattern(new RegExp(`(?![\\d.]+ - )(${any})`)).regex;
  }
}
