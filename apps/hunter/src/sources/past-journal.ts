import { spawn } from 'node:child_process';
import { DAY, MINUTE } from '@bad-ips/core/text/duration';
import type { PastPart } from './source.ts';

/** The journal does not say how much a search will give, so a day of it takes its turn as a file of this size would. */
const DAY_SIZE = 1024 * 1024;
/** The ages at which it is cut, so that the latest logins are read first. */
const CUTS = [0, DAY, 4 * DAY, 10 * DAY, 20 * DAY];
const LONGEST_SEARCH = MINUTE;

async function* search(terms: string[]): AsyncIterable<Buffer> {
  const child = spawn('journalctl', ['--quiet', '--all', '--merge', '--output=json', ...terms], {
    stdio: ['ignore', 'pipe', 'ignore'],
    timeout: LONGEST_SEARCH,
  });
  const failure = new Promise<Error | undefined>((resolve) => {
    child.on('error', resolve);
    child.on('close', (code, signal) =>
      resolve(code === 0 ? undefined : new Error(`journalctl ended with ${code ?? signal}`)),
    );
  });
  try {
    yield* child.stdout;
    const error = await failure;
    if (error) throw error;
  } finally {
    child.kill();
  }
}

/** An entry is wanted if any of `matches` fits it. */
export function pastOfJournal(source: string, matches: readonly string[], since: number): PastPart[] {
  if (matches.length === 0) return [];
  const now = Date.now();
  const anyOf = matches.flatMap((match) => ['+', match]).slice(1);
  const ends = CUTS.map((age) => now - age).filter((end) => end > since);
  return ends.map((end, i) => {
    const start = ends[i + 1] ?? since;
    const terms = [`--since=@${start / 1000}`, `--until=@${end / 1000}`, ...anyOf];
    return {
      name: 'the journal',
      source,
      logs: matches,
      size: ((now - start) / DAY) * DAY_SIZE,
      writtenAt: end,
      open: () => ({ bytes: search(terms), startsInLine: false }),
    };
  });
}
