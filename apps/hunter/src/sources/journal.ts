import { type ChildProcess, spawn } from 'node:child_process';
import { describeError } from '@bad-ips/core/text/user-error';
import { ENGINE_COMMANDS } from './containers.ts';
import { LineSplitter } from './lines/splitter.ts';
import { pastOfJournal } from './past-journal.ts';
import { bookmark, JOURNAL, type SourceKind, type SourceSink } from './source.ts';

/**
 * Follows journalctl from the saved cursor or, until an entry has given one, from the time of the first start.
 * `poll` starts it again after any failure.
 */
class JournalTail {
  error: string | undefined;
  readonly #matches: string[];
  readonly #sink: SourceSink;
  readonly #since = Date.now();
  #child: ChildProcess | undefined;
  #cursorIsBad = false;

  constructor(matches: string[], sink: SourceSink) {
    this.#matches = matches;
    this.#sink = sink;
    if (!sink.savedPosition(JOURNAL)) sink.take(bookmark(JOURNAL, this.#since));
  }

  poll(): void {
    if (this.#child) return;
    const saved: string | number = JSON.parse(
      (!this.#cursorIsBad && this.#sink.savedPosition(JOURNAL)) || `${this.#since}`,
    );
    const from = typeof saved === 'string' ? `--after-cursor=${saved}` : `--since=@${saved / 1000}`;
    // journalctl ends by itself when its pipe closes, so it does not outlive a killed hunter.
    const child = spawn('journalctl', [
      '--follow',
      '--no-tail',
      '--all',
      '--merge',
      '--output=json',
      from,
      ...this.#matches,
    ]);
    this.#child = child;
    const splitter = new LineSplitter('utf-8');
    child.stdout.on('data', (chunk: Buffer) => {
      try {
        const lines = child.killed ? [] : splitter.push(chunk);
        this.#take(lines, splitter.skipped);
        if (lines.length > 0) splitter.skipped = 0;
      } catch (error) {
        this.error = describeError(error);
        child.kill();
      }
    });
    child.stderr.on('data', (text: Buffer) => {
      this.error = text.toString().trim().split('\n', 1)[0];
      this.#cursorIsBad ||= /cursor/i.test(this.error ?? '');
    });
    child.on('error', (error) => {
      this.error = describeError(error);
    });
    child.on('close', () => {
      this.#child = undefined;
    });
  }

  close(): void {
    this.#child?.kill();
  }

  #take(lines: string[], skipped: number): void {
    const last = lines.at(-1);
    if (!last) return;
    const entry = JSON.parse(last) as { __CURSOR: string; __REALTIME_TIMESTAMP: string };
    const first = JSON.parse(lines[0] ?? last) as typeof entry;
    const since = Number(first.__REALTIME_TIMESTAMP) / 1000;
    const backlog = since < this.#since ? { since } : undefined;
    const gap = this.#cursorIsBad;
    this.#sink.take({ source: JOURNAL, lines, skipped, backlog, gap, position: JSON.stringify(entry.__CURSOR) });
    this.error = undefined;
    this.#cursorIsBad = false;
  }
}

function journalMatches(units: readonly string[], tags: readonly string[], commands: readonly string[]): string[] {
  const byUnit = units.map((unit) => `_SYSTEMD_UNIT=${/\.(service|scope)$/.test(unit) ? unit : `${unit}.service`}`);
  const groups = [byUnit, tags.map((tag) => `SYSLOG_IDENTIFIER=${tag}`), commands.map((name) => `_COMM=${name}`)];
  return groups.flatMap((group) => (group.length > 0 ? ['+', ...group] : [])).slice(1);
}

export const journal: SourceKind = {
  namedIn: (section) => section.journal_units,
  follow({ named, known, journalGroups = [], sink, news, isHeld }) {
    const { units = [], tags = [], commands = [] } = known?.journal ?? {};
    const matches = journalMatches([...named, ...units], tags, commands);
    for (const group of journalGroups) matches.push(...(matches.length > 0 ? ['+'] : []), ...group);
    if (matches.length === 0) return undefined;
    const tail = new JournalTail(matches, sink);
    const poll = (): void => {
      if (!isHeld()) tail.poll();
    };
    poll();
    return {
      poll,
      survey: () => news.tell(JOURNAL, tail),
      states: () => [{ source: JOURNAL, error: tail.error }],
      past(since, isWanted) {
        const wanted = matches.filter((each) => each !== '+' && isWanted(each));
        // Busy containers must not use up the share of the host's logins.
        const isEngine = (match: string): boolean => ENGINE_COMMANDS.some((name) => match === `_COMM=${name}`);
        return [wanted.filter((each) => !isEngine(each)), wanted.filter(isEngine)].flatMap((group) =>
          pastOfJournal(JOURNAL, group, since),
        );
      },
      close: () => tail.close(),
    };
  },
};
