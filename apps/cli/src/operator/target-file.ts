import { createReadStream } from 'node:fs';
import { UserError } from '@bad-ips/core/text/user-error';

const MOST_MEGABYTES = 32;
const MOST_TARGETS = 250_000;

export interface TargetLine {
  line: number;
  text: string;
}

/** One target on each line. Empty lines, and all from `#` or `;` on, are left out. `-` is standard input. */
export async function readTargets(file: string): Promise<TargetLine[]> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of file === '-' ? process.stdin : createReadStream(file)) {
    size += chunk.length;
    if (size > MOST_MEGABYTES * 2 ** 20)
      throw new UserError(`a file of targets holds at most ${MOST_MEGABYTES} MB; nothing was changed`);
    chunks.push(chunk);
  }
  const content = Buffer.concat(chunks).toString();
  const targets: TargetLine[] = [];
  for (let start = 0, line = 1; start < content.length; line++) {
    const end = content.indexOf('\n', start) + 1 || content.length;
    const text = content.slice(start, end).split(/[#;]/, 1)[0]?.trim();
    if (text && targets.push({ line, text }) > MOST_TARGETS)
      throw new UserError(`a file holds at most ${MOST_TARGETS.toLocaleString('en')} targets; nothing was changed`);
    start = end;
  }
  return targets;
}
