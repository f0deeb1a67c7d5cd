import { existsSync, type Stats } from 'node:fs';
import type { Log } from '@bad-ips/core/platform/log';
import { every } from '@bad-ips/core/platform/service';
import { JOURNAL_IDENTIFIERS, JOURNAL_UNITS } from '../detection/known-sources.ts';
import { defaultSources, expand, expandExisting, isCopy } from './discover.ts';
import { FileTail } from './file-tail.ts';
import { JournalTail } from './journal.ts';
import type { OpenFile } from './open-file.ts';
import type { FilePosition } from './position.ts';
import { RestingFiles } from './resting.ts';
import type { SourceSink, Sources } from './source.ts';

const POLL_INTERVAL = 500;
const POLLS_PER_SEARCH = 4;
/** Past this many open files, a glob's quiet ones rest. */
const MANY_FILES = 100;

interface FollowOptions {
  files: string[];
  units: string[];
  /** Also follow what the known services write on this host. */
  discover: boolean;
  sink: SourceSink;
  log: Log;
}

function journalMatches(units: readonly string[], identifiers: readonly string[]): string[] {
  const byUnit = units.map((unit) => `_SYSTEMD_UNIT=${/\.(service|scope)$/.test(unit) ? unit : `${unit}.service`}`);
  return [...byUnit, ...(identifiers.length > 0 ? ['+'] : []), ...identifiers.map((tag) => `SYSLOG_IDENTIFIER=${tag}`)];
}

export async function followSources({ files, units, discover, sink, log }: FollowOptions): Promise<Sources> {
  const { patterns, journal } = discover ? defaultSources() : { patterns: [], journal: false };
  const tails = new Map<string, FileTail | JournalTail>();
  const reported = new Map<string, string>();
  const readerOf = (file: Stats): string | undefined =>
    [...tails].find(([, tail]) => tail instanceof FileTail && tail.has(file))?.[0];
  const originalOf = (file: OpenFile): FilePosition | undefined =>
    [...tails.values()]
      .map((tail) => (tail instanceof FileTail ? tail.position : undefined))
      .find((position) => position?.offset && file.startsLike(position));
  const sameAs = (tail: FileTail | JournalTail): string | undefined =>
    tail instanceof FileTail ? tail.sameAs : undefined;
  /** Paths that a glob no longer matches. Their tails stay for a while, since a rotation may be under way. */
  const leaving = new Set<string>();
  const resting = new RestingFiles();

  const report = (source: string, tail: FileTail | JournalTail): void => {
    const news = sameAs(tail) ? `${source} is the same file as ${sameAs(tail)}` : `following ${source}`;
    const message = tail.error ? `cannot read ${source}: ${tail.error}` : news;
    if (reported.get(source) !== message) log[tail.error ? 'warn' : 'info'](message);
    reported.set(source, message);
  };
  const close = (source: string): void => {
    tails.get(source)?.close();
    tails.delete(source);
    reported.delete(source);
    sink.closed(source);
  };
  const restIfQuiet = (path: string, tail: FileTail): void => {
    if (tails.size > MANY_FILES && !files.includes(path) && resting.admit(path, tail)) close(path);
  };
  const search = (fromEnd: boolean): void => {
    const found = [...expand(files), ...expandExisting(patterns)];
    const paths = new Set(found.filter((path) => files.includes(path) || !isCopy(path)));
    const fresh = resting.toOpen([...paths].filter((path) => !tails.has(path)));
    // Of two paths to one file, the one with a saved position must go on reading it.
    fresh.sort((a, b) => Number(!sink.savedPosition(a.path)) - Number(!sink.savedPosition(b.path)));
    for (const { path, wasRead } of fresh) {
      // Under a new name, or once its position has expired, what was read before must not count again.
      const tail = new FileTail(path, { sink, fromEnd: fromEnd || wasRead, readerOf, originalOf });
      tails.set(path, tail);
      restIfQuiet(path, tail);
    }
    leaving.clear();
    for (const [source, tail] of tails) {
      if (paths.has(source) || tail instanceof JournalTail) report(source, tail);
      else if (!tail.isSpent() && !(existsSync(source) && isCopy(source))) leaving.add(source);
      else close(source);
      if (paths.has(source) && tail instanceof FileTail) restIfQuiet(source, tail);
    }
  };

  if (journal || units.length > 0) {
    const matches = journal
      ? journalMatches([...units, ...JOURNAL_UNITS], JOURNAL_IDENTIFIERS)
      : journalMatches(units, []);
    tails.set('journal', new JournalTail(matches, sink));
  }
  search(true);
  if (tails.size === 0) log.warn('found no log to follow yet; name one with file_sources or journal_units');

  let polls = 0;
  const timer = every(POLL_INTERVAL, 'following logs', log, () => {
    for (const tail of tails.values()) tail.poll();
    if (++polls % POLLS_PER_SEARCH === 0) search(false);
  });
  return {
    states: () =>
      [...tails]
        .filter(([source, tail]) => !sameAs(tail) && !leaving.has(source))
        .map(([source, { error }]) => ({ source, error })),
    async stop() {
      await timer.stop();
      for (const tail of tails.values()) tail.close();
    },
  };
}
