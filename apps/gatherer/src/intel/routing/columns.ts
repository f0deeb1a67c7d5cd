/** The tables' file format: arrays end to end, each after its size, so that loading is one read and no parsing. */

const HEADER = 8;

export function packColumns(columns: readonly ArrayBufferView[]): Buffer {
  return Buffer.concat(
    columns.flatMap(({ buffer, byteOffset, byteLength }) => [
      new Uint8Array(Float64Array.of(byteLength).buffer),
      new Uint8Array(buffer, byteOffset, byteLength),
      new Uint8Array((HEADER - (byteLength % HEADER)) % HEADER),
    ]),
  );
}

interface ColumnType<Column> {
  new (buffer: ArrayBuffer, offset: number, length: number): Column;
  BYTES_PER_ELEMENT: number;
}

/** Each call gives the next column. Throws if the file is cut short. */
export function columnReader(file: Uint8Array): <Column>(Type: ColumnType<Column>) => Column {
  const ownsBuffer = file.byteLength === file.buffer.byteLength;
  const buffer = (ownsBuffer ? file : new Uint8Array(file)).buffer as ArrayBuffer;
  let offset = 0;
  return (Type) => {
    const [size = 0] = new Float64Array(buffer, offset, 1);
    const column = new Type(buffer, offset + HEADER, size / Type.BYTES_PER_ELEMENT);
    offset += HEADER + Math.ceil(size / HEADER) * HEADER;
    return column;
  };
}

/** The index of the last value that is not above `value`, or -1. */
export function floorIndex(sorted: Float64Array, value: number): number {
  let low = -1;
  let high = sorted.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((sorted[middle] ?? 0) <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}
