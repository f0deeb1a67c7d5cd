import { columnReader, floorIndex, packColumns } from './columns.ts';

export const AS_CLASSES = ['Content', 'Eyeball', 'Carrier', 'T1', 'Unknown'] as const;

export interface AsFacts {
  name?: string;
  /** bgp.tools' class. Undefined when no class list is at hand. */
  class?: (typeof AS_CLASSES)[number];
  /** Undefined when no true count of routes is at hand. */
  routes?: number;
}

export function compileDirectory(facts: ReadonlyMap<number, AsFacts>): Buffer {
  const asns = new Float64Array(facts.keys()).sort();
  const records = Array.from(asns, (asn) => JSON.stringify(facts.get(asn)));
  const ends = new Uint32Array(asns.length);
  let end = 0;
  for (const [index, record] of records.entries()) {
    end += Buffer.byteLength(record);
    ends[index] = end;
  }
  return packColumns([asns, ends, Buffer.from(records.join(''))]);
}

/** Facts by AS number, each decoded when it is first asked for. */
export class AsDirectory {
  readonly #asns: Float64Array;
  readonly #ends: Uint32Array;
  readonly #records: Buffer;
  readonly #decoded = new Map<number, AsFacts>();

  constructor(file: Uint8Array) {
    const next = columnReader(file);
    this.#asns = next(Float64Array);
    this.#ends = next(Uint32Array);
    const { buffer, byteOffset, length } = next(Uint8Array);
    this.#records = Buffer.from(buffer, byteOffset, length);
  }

  get(asn: number): AsFacts | undefined {
    const known = this.#decoded.get(asn);
    if (known) return known;
    const index = floorIndex(this.#asns, asn);
    if (this.#asns[index] !== asn) return undefined;
    const facts: AsFacts = JSON.parse(this.#records.toString('utf8', this.#ends[index - 1] ?? 0, this.#ends[index]));
    this.#decoded.set(asn, facts);
    return facts;
  }
}
