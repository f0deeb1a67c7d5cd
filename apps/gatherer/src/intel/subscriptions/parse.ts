import { readFile } from 'node:fs/promises';
import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { NOTHING_BLOCKED } from '@bad-ips/core/protocol/lists';
import { admit } from '@bad-ips/scoring/lists/admission';

const MOST_ENTRIES = 500_000;
const MOST_LINES = 2_000_000;
const LONGEST_LINE = 4096;
const LINES_A_TURN = 1000;

export interface Parsed {
  prefixes: string[];
  /** Special-purpose and too wide entries, and lines that are not understood. */
  leftOut: number;
}

function* linesOf(text: string): Iterable<string> {
  for (let start = 0; start < text.length; ) {
    const found = text.indexOf('\n', start);
    const end = found < 0 ? text.length : found;
    yield text.slice(start, Math.min(end, start + LONGEST_LINE)).trim();
    start = end + 1;
  }
}

function recordOf(line: string): { cidr?: unknown; type?: unknown; records?: unknown } {
  try {
    return JSON.parse(line);
  } catch {
    return {};
  }
}

/** Reads an entry at the start of each line, or Spamhaus's JSON lines. Its errors never quote the list. */
export async function parseList(file: string): Promise<Parsed> {
  const text = (await readFile(file, 'utf8')).trimStart();
  if (text === NOTHING_BLOCKED) return { prefixes: [], leftOut: 0 };
  if (text.startsWith('<')) throw new Error('the answer is a web page');
  const isJson = text.startsWith('{');
  const prefixes = new Set<string>();
  let [lines, understood, refused, junk] = [0, 0, 0, 0];
  let announced: unknown;
  for (const line of linesOf(text)) {
    if (++lines > MOST_LINES) throw new Error(`the list has over ${MOST_LINES} lines`);
    if (lines % LINES_A_TURN === 0) await yieldToOthers();
    if (line === '' || /^[#;]/.test(line)) continue;
    const record = isJson && line.startsWith('{') ? recordOf(line) : { cidr: line.split(/[\s#;,]/, 1)[0] };
    if (record.type === 'metadata') {
      announced = record.records;
      continue;
    }
    const prefix = typeof record.cidr === 'string' ? admit(record.cidr) : undefined;
    if (prefix === undefined) junk++;
    else understood++;
    if (prefix === null) refused++;
    if (prefix && prefixes.add(prefix).size > MOST_ENTRIES)
      throw new Error(`the list has over ${MOST_ENTRIES} entries`);
  }
  if (understood === 0) throw new Error('the list holds no address');
  if (isJson && announced !== understood + junk) throw new Error('the list is cut off');
  if (junk > understood + 10) throw new Error('most of its lines are not addresses');
  return { prefixes: [...prefixes], leftOut: refused + junk };
}
