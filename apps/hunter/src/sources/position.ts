import { createHash } from 'node:crypto';
import { fstatSync, readSync } from 'node:fs';
import type { Encoding } from './lines/splitter.ts';

const MARK_LENGTH = 256;
/** How far before and after its old offset a position is looked for in an edited copy. */
const SEARCH_BEFORE = 4 * 1024 * 1024;
const SEARCH_AFTER = 1024 * 1024;

export interface FilePosition {
  inode: number;
  offset: number;
  /** A digest of the first bytes, which tells a truncated and refilled file from the one that we were reading. */
  head: string;
  /** The bytes before the offset, in base64. They find the place again in a copy. */
  tail?: string;
  /** What follows the offset was written after this time. Unset while a file's history is being read. */
  at?: number;
  encoding?: Encoding;
}

export function bytesAt(fd: number, from: number, to: number): Buffer {
  const start = Math.max(0, from);
  const bytes = Buffer.allocUnsafe(Math.max(0, to - start));
  return bytes.subarray(0, readSync(fd, bytes, 0, bytes.length, start));
}

export function headOf(fd: number, offset: number): string {
  const bytes = bytesAt(fd, 0, Math.min(offset, MARK_LENGTH));
  return createHash('sha256').update(bytes).digest('base64url').slice(0, 16);
}

export function tailOf(fd: number, offset: number): string {
  return bytesAt(fd, offset - MARK_LENGTH, offset).toString('base64');
}

/** The offset in this file that matches a position in the file of which it is a copy. It is `least` or more. */
export function findInCopy(fd: number, { offset, tail }: FilePosition, least: number): number | undefined {
  if (!tail) return undefined;
  const mark = Buffer.from(tail, 'base64');
  const { size } = fstatSync(fd);
  const from = Math.max(0, least - mark.length, Math.min(size, offset) - SEARCH_BEFORE);
  const bytes = bytesAt(fd, from, Math.min(size, offset + SEARCH_AFTER));
  const before = bytes.lastIndexOf(mark, Math.max(0, offset - mark.length - from));
  const found = before < 0 ? bytes.indexOf(mark) : before;
  return found < 0 ? undefined : from + found + mark.length;
}
