import type { Finding } from '@bad-ips/core/protocol/finding';
import { DAY } from '@bad-ips/core/text/duration';
import type { LineReader } from '../detection/detection.ts';
import { LineSplitter } from '../sources/lines/splitter.ts';
import type { PastPart } from '../sources/source.ts';

const MOST_PART_BYTES = 256 * 1024 * 1024;
/** A stamp without a zone may be this far ahead of its file's last write. */
const ZONE_SLACK = DAY;

/** Hands over each finding that has a stamp, and yields the number of bytes after each chunk. */
export async function* readPast(
  part: PastPart,
  reader: LineReader,
  take: (finding: Finding, at: number) => void,
): AsyncIterable<number> {
  const { bytes, startsInLine } = part.open(MOST_PART_BYTES);
  const latest = Math.min(part.writtenAt, Date.now());
  const splitter = new LineSplitter();
  let isCut = startsInLine;
  let total = 0;
  // Docker rotates its files between the pieces of a line too.
  reader.pieces.missed();
  for await (const chunk of bytes) {
    const lines = splitter.push(chunk);
    if (splitter.skipped > 0) reader.pieces.missed();
    // The tail of a line must not pass for a line.
    if (isCut && (splitter.skipped > 0 || lines.shift() !== undefined)) isCut = false;
    splitter.skipped = 0;
    // A year that was guessed wrongly for a file's oldest lines must not carry on to its latest.
    reader.resetClock();
    for (const line of lines) {
      const finding = reader.read(line);
      const stamp = finding && reader.time();
      if (finding && stamp && stamp <= latest + ZONE_SLACK) take(finding, Math.min(stamp, latest));
    }
    yield chunk.length;
    total += chunk.length;
    if (total >= MOST_PART_BYTES) return;
  }
}
