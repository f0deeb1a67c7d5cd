import { columnReader, floorIndex, packColumns } from './columns.ts';
import { IPV6_BASE, type Span, spanAround, widestSpan } from './route-key.ts';

/** An announced prefix. AS 0 marks a registered block whose AS is unknown. */
export interface Route extends Span {
  asn: number;
}

const GAP = 255;
/** A range that was merged from several routes, whose own lengths are lost. */
export const MERGED = 254;

/** Collects ranges in rising order. Where one overlaps the one before, the earlier wins. */
export class RouteTableWriter {
  readonly #starts: number[] = [];
  readonly #asns: number[] = [];
  readonly #bits: number[] = [];
  #end = 0;

  /** `end` is exclusive; `bits` is log2 of the route's size, or MERGED. */
  add(first: number, end: number, asn: number, bits: number): void {
    if (end <= Math.max(first, this.#end)) return;
    if (first > this.#end) this.#push(this.#end, 0, GAP);
    this.#push(Math.max(first, this.#end), asn, bits);
    this.#end = end;
  }

  finish(): Buffer {
    this.#push(this.#end, 0, GAP);
    return packColumns([new Float64Array(this.#starts), new Uint32Array(this.#asns), new Uint8Array(this.#bits)]);
  }

  #push(start: number, asn: number, bits: number): void {
    this.#starts.push(start);
    this.#asns.push(asn);
    this.#bits.push(bits);
  }
}

/** Flattens nested routes so that the narrowest wins. Of two equal prefixes, the later one wins. */
export function compileRoutes(routes: Route[]): Buffer {
  const writer = new RouteTableWriter();
  const open: Route[] = [];
  const advanceTo = (key: number): void => {
    for (let top = open.at(-1); top; top = open.at(-1)) {
      const end = top.first + top.size;
      writer.add(top.first, Math.min(end, key), top.asn, Math.round(Math.log2(top.size)));
      if (end > key) return;
      open.pop();
    }
  };
  for (const route of routes.sort((a, b) => a.first - b.first || b.size - a.size)) {
    advanceTo(route.first);
    open.push(route);
  }
  advanceTo(Number.POSITIVE_INFINITY);
  return writer.finish();
}

/** The registries have handed out no higher number, so the sizes of all real ASes fit in one small array. */
const ASSIGNED_ASNS = 2 ** 19;

function sumSizes(starts: Float64Array, asns: Uint32Array): Uint32Array {
  const sizes = new Uint32Array(ASSIGNED_ASNS);
  for (let index = floorIndex(starts, IPV6_BASE - 1) - 1; index >= 0; index--) {
    const asn = asns[index] as number;
    const size = (starts[index + 1] as number) - (starts[index] as number);
    if (asn > 0 && asn < ASSIGNED_ASNS) sizes[asn] = (sizes[asn] as number) + size;
  }
  return sizes;
}

/** Which AS announces each stretch of addresses. */
export class RouteTable {
  readonly #starts: Float64Array;
  readonly #asns: Uint32Array;
  readonly #bits: Uint8Array;
  #sizes: Uint32Array | undefined;

  constructor(file: Uint8Array) {
    const next = columnReader(file);
    this.#starts = next(Float64Array);
    this.#asns = next(Uint32Array);
    this.#bits = next(Uint8Array);
  }

  find(key: number): Route | undefined {
    const index = floorIndex(this.#starts, key);
    const bits = this.#bits[index] ?? GAP;
    if (bits === GAP) return undefined;
    const { first, size } =
      bits === MERGED ? widestSpan(key, this.#start(index), this.#start(index + 1)) : spanAround(key, 2 ** bits);
    return { first, size, asn: this.#asns[index] ?? 0 };
  }

  /** Covers the AS exactly: what another AS announces inside its prefixes is left out. */
  spansOf(asn: number): Span[] {
    const spans: Span[] = [];
    for (let index = this.#asns.indexOf(asn); index >= 0; index = this.#asns.indexOf(asn, index)) {
      let key = this.#start(index);
      while (this.#asns[index] === asn) index++;
      while (key < this.#start(index)) {
        const span = widestSpan(key, key, this.#start(index));
        spans.push(span);
        key += span.size;
      }
    }
    return spans;
  }

  /** How many IPv4 addresses the AS announces. */
  sizeOf(asn: number): number {
    if (asn >= ASSIGNED_ASNS) {
      return this.spansOf(asn).reduce((sum, { first, size }) => (first < IPV6_BASE ? sum + size : sum), 0);
    }
    this.#sizes ??= sumSizes(this.#starts, this.#asns);
    return this.#sizes[asn] ?? 0;
  }

  #start(index: number): number {
    return this.#starts[index] ?? 0;
  }
}
